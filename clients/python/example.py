"""Sends one marker, and prints the next prediction. Arguments: host:port, and the label."""

import sys
from contextlib import closing

from onsetry_client import OnsetryClient


def main(address: str, label: str) -> None:
    with closing(OnsetryClient(address)) as client:
        predictions = client.predictions()

        shown_seconds = client.now_seconds()
        client.mark(label, shown_seconds)
        print(f"marker {label} at {client.to_server_seconds(shown_seconds):.4f}")

        prediction = next(predictions)
        locked = prediction.HasField("event")
        seconds = prediction.event.onset_seconds if locked else prediction.window_end_seconds
        print(
            f"prediction {'none' if prediction.poor_signal else prediction.label} at {seconds:.4f}"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
