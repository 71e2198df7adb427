# For a tool's repository, as .github/workflows/mltlcross.yml. It expects
#   - mltlcross.json, which names the tool "my-tool" and its corpus (see docs/ci.md), and
#   - the repository variable MLTLCROSS_URL, the git URL of mltlcross.
name: mltlcross
on: [push, pull_request]

jobs:
  validate:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - name: Install mltlcross
        env:
          MLTLCROSS_URL: ${{ vars.MLTLCROSS_URL }}
        run: |
          apt-get update && apt-get install -y git
          git clone --depth 1 "$MLTLCROSS_URL" /tmp/mltlcross
          /tmp/mltlcross/dev build
          cmake --install /tmp/mltlcross/build
      - name: Build the tool
        run: ./your-build-command
      - name: Replay what ever broke this tool or another
        run: mltlcross replay --tool my-tool --shipped --save --junit replay.xml
      - name: Hunt
        run: mltlcross hunt --tool my-tool --seed "$GITHUB_RUN_NUMBER" --time 60 --junit hunt.xml
      - name: Write the report
        if: failure()
        run: mltlcross report --html mltlcross.html
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: mltlcross
          path: |
            mltlcross.html
            replay.xml
            hunt.xml
            mltlcross-corpus/
