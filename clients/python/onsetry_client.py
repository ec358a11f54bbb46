"""Sends markers to an Onsetry server on this machine, and follows its predictions."""

import threading
import time
import uuid
from collections.abc import Iterator

import grpc
from onsetry.v1.clock_pb2 import ClockMapping, ProbeRequest, RoundTrip
from onsetry.v1.clock_pb2_grpc import ClockServiceStub
from onsetry.v1.insight_pb2 import FollowPredictionsRequest, Marker, SendMarkersRequest
from onsetry.v1.insight_pb2_grpc import InsightServiceStub
from onsetry.v1.prediction_pb2 import Prediction

TIMEOUT_SECONDS = 10


class OnsetryClient:
    """Any thread may call it. A failed call raises grpc.RpcError."""

    def __init__(self, address: str = "127.0.0.1:7460") -> None:
        """Returns once the server has mapped this client's clock."""
        self._channel = grpc.insecure_channel(address)
        self._clock = ClockServiceStub(self._channel)
        self._insight = InsightServiceStub(self._channel)
        self._clock_id = str(uuid.uuid4())
        self._start = time.perf_counter()
        self._mapping = ClockMapping()
        self._previous: RoundTrip | None = None
        self._pause_seconds = 0.0
        self._closed = threading.Event()
        while not self._probe():
            time.sleep(self._pause_seconds)
        self._prober = threading.Thread(target=self._keep_probing, daemon=True)
        self._prober.start()

    def now_seconds(self) -> float:
        """The client's clock, which starts at 0. On Windows, time.monotonic may tick at 64 Hz."""
        return time.perf_counter() - self._start

    def to_server_seconds(self, client_seconds: float) -> float:
        """A time of now_seconds on the server's clock, which predictions use."""
        line = self._mapping
        drifted = line.drift * (client_seconds - line.reference_seconds)
        return client_seconds + line.offset_seconds + drifted

    def mark(self, label: str, client_seconds: float) -> None:
        """Records an event. Give the time at which its frame is displayed, by now_seconds."""
        marker = Marker(label=label, client_seconds=client_seconds)
        request = SendMarkersRequest(clock_id=self._clock_id, markers=[marker])
        self._insight.SendMarkers(request, timeout=TIMEOUT_SECONDS)

    def predictions(self) -> Iterator[Prediction]:
        """Every prediction that is made after this returns. Reading blocks until there is one."""
        responses = self._insight.FollowPredictions(FollowPredictionsRequest())
        next(responses)  # A heartbeat, which says that the server is listening.
        return (each.prediction for each in responses if each.HasField("prediction"))

    def close(self) -> None:
        self._closed.set()
        self._prober.join()
        self._channel.close()

    def _probe(self) -> bool:
        """One round trip, which the next hands back. Returns whether the clock is mapped."""
        request = ProbeRequest(clock_id=self._clock_id, previous=self._previous)
        sent_seconds = self.now_seconds()
        response = self._clock.Probe(request, timeout=TIMEOUT_SECONDS)
        received_seconds = self.now_seconds()
        self._previous = RoundTrip(
            epoch_id=response.epoch.id,
            client_sent_seconds=sent_seconds,
            server_received_seconds=response.received_seconds,
            server_sent_seconds=response.sent_seconds,
            client_received_seconds=received_seconds,
        )
        self._pause_seconds = response.next_probe_seconds
        if response.HasField("mapping"):
            self._mapping = response.mapping
        return response.HasField("mapping")

    def _keep_probing(self) -> None:
        """Clocks drift, and a server that was restarted has to map this one anew."""
        while not self._closed.wait(self._pause_seconds):
            try:
                self._probe()
            except grpc.RpcError:
                self._closed.wait(1)
