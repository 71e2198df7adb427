# Gates a pull request against its base, so that old faults pass and new ones do not.
# For a tool's repository, as .github/workflows/mltlcross.yml. It expects
#   - the repository variable MLTLCROSS_URL, the git URL of mltlcross, and
#   - your own build command, and in TOOL and BASELINE what it builds (see docs/ci.md).
name: mltlcross
on: pull_request

jobs:
  validate:
    runs-on: ubuntu-latest
    container: debian:12
    env:
      TOOL: exec=head/build/my-driver
      BASELINE: exec=base/build/my-driver
    steps:
      - uses: actions/checkout@v4
        with:
          path: head
      - uses: actions/checkout@v4
        with:
          path: base
          ref: ${{ github.event.pull_request.base.sha }}
      - name: Install mltlcross
        env:
          MLTLCROSS_URL: ${{ vars.MLTLCROSS_URL }}
        run: |
          apt-get update && apt-get install -y git
          git clone --depth 1 "$MLTLCROSS_URL" /tmp/mltlcross
          /tmp/mltlcross/dev build
          cmake --install /tmp/mltlcross/build
      - name: Build both
        run: |
          (cd head && ./your-build-command)
          (cd base && ./your-build-command)
      - name: Replay what ever broke this tool or another
        run: mltlcross replay --tool "$TOOL" --baseline "$BASELINE" --shipped --save --junit replay.xml
      - name: Hunt
        run: mltlcross hunt --tool "$TOOL" --baseline "$BASELINE" --seed "$GITHUB_RUN_NUMBER" --time 60 --junit hunt.xml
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
