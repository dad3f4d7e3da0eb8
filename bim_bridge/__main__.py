"""Starts the command line. It imports nothing first, so that Ctrl-C is no crash however early it comes."""

INTERRUPTED = 130


def main() -> None:
    try:
        from bim_bridge import cli

        cli.main()
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None


if __name__ == "__main__":
    main()
