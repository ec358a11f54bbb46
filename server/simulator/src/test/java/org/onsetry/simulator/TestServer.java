package org.onsetry.simulator;

import com.google.protobuf.ByteString;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.onsetry.core.clock.Clock;
import org.onsetry.core.clock.ClockMapper;
import org.onsetry.v1.ClockMapping;
import org.onsetry.v1.ClockServiceGrpc;
import org.onsetry.v1.Cue;
import org.onsetry.v1.Epoch;
import org.onsetry.v1.FollowCuesRequest;
import org.onsetry.v1.FollowCuesResponse;
import org.onsetry.v1.GetAssetRequest;
import org.onsetry.v1.GetAssetResponse;
import org.onsetry.v1.JoinRequest;
import org.onsetry.v1.JoinResponse;
import org.onsetry.v1.ProbeRequest;
import org.onsetry.v1.ProbeResponse;
import org.onsetry.v1.Report;
import org.onsetry.v1.RoundTrip;
import org.onsetry.v1.SendReportsRequest;
import org.onsetry.v1.SendReportsResponse;
import org.onsetry.v1.StageServiceGrpc;

/** The least of a server that one renderer needs, with faults that a test can switch on. */
final class TestServer extends StageServiceGrpc.StageServiceImplBase implements AutoCloseable {
  final Map<String, byte[]> assets = new HashMap<>();

  private final Clock clock;
  private final Server server;
  private final List<Report> reports = new ArrayList<>();
  private final List<FollowCuesResponse> directions = new ArrayList<>();
  private final Map<String, Double> onsets = new HashMap<>();
  private ClockMapper mapper = new ClockMapper();
  private StreamObserver<FollowCuesResponse> follower;
  private String epochId = "first";
  private boolean known;
  private boolean cut;
  private boolean losingReceipts;
  private int acknowledged;

  TestServer(String name, Clock clock) {
    this.clock = clock;
    ClockServiceGrpc.ClockServiceImplBase probes =
        new ClockServiceGrpc.ClockServiceImplBase() {
          @Override
          public void probe(ProbeRequest request, StreamObserver<ProbeResponse> reply) {
            answerProbe(request, reply);
          }
        };
    try {
      server =
          InProcessServerBuilder.forName(name)
              .directExecutor()
              .addService(this)
              .addService(probes)
              .build()
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  synchronized void send(Cue.Builder cue) {
    direct(FollowCuesResponse.newBuilder().setCue(cue.setEpochId(epochId)));
  }

  synchronized void direct(FollowCuesResponse.Builder direction) {
    directions.add(direction.setSequence(directions.size() + 1).build());
    push(direction.build());
  }

  /** Sends a message that has no number: a heartbeat or a mirror. */
  synchronized void push(FollowCuesResponse message) {
    if (follower != null) {
      follower.onNext(message);
    }
  }

  synchronized void setCut(boolean cut) {
    this.cut = cut;
    if (cut && follower != null) {
      follower.onError(Status.UNAVAILABLE.asException());
      follower = null;
    }
  }

  synchronized void setLosingReceipts(boolean losing) {
    losingReceipts = losing;
  }

  synchronized void restart() {
    setCut(true);
    cut = false;
    known = false;
    epochId = "second";
    mapper = new ClockMapper();
    directions.clear();
  }

  synchronized List<Report> reports() {
    return List.copyOf(reports);
  }

  /** By cue, mapped onto the server's clock when they came. */
  synchronized Map<String, Double> onsets() {
    return Map.copyOf(onsets);
  }

  @Override
  public synchronized void join(JoinRequest request, StreamObserver<JoinResponse> reply) {
    if (!refused(reply, true)) {
      known = true;
      answer(reply, JoinResponse.newBuilder().setAfterSequence(directions.size()).build());
    }
  }

  @Override
  public synchronized void followCues(
      FollowCuesRequest request, StreamObserver<FollowCuesResponse> reply) {
    if (!refused(reply, known)) {
      ((ServerCallStreamObserver<FollowCuesResponse>) reply).setOnCancelHandler(() -> {});
      follower = reply;
      directions.stream().skip(request.getAfterSequence()).forEach(reply::onNext);
    }
  }

  @Override
  public synchronized void sendReports(
      SendReportsRequest request, StreamObserver<SendReportsResponse> reply) {
    if (refused(reply, known)) {
      return;
    }
    for (Report report : request.getReportsList()) {
      if (report.getSequence() > acknowledged) {
        acknowledged = report.getSequence();
        reports.add(report);
        if (report.hasOnset()) {
          double seconds = report.getOnset().getDisplay().getClientSeconds();
          onsets.put(report.getOnset().getCueId(), mapper.mapping().orElseThrow().toLocal(seconds));
        }
      }
    }
    if (losingReceipts) {
      reply.onError(Status.UNAVAILABLE.asException());
    } else {
      answer(reply, SendReportsResponse.newBuilder().setAcknowledgedSequence(acknowledged).build());
    }
  }

  @Override
  public synchronized void getAsset(
      GetAssetRequest request, StreamObserver<GetAssetResponse> reply) {
    byte[] bytes = assets.get(request.getSha256());
    if (!refused(reply, bytes != null)) {
      for (byte each : bytes) {
        reply.onNext(
            GetAssetResponse.newBuilder().setData(ByteString.copyFrom(new byte[] {each})).build());
      }
      reply.onCompleted();
    }
  }

  @Override
  public void close() {
    server.shutdownNow();
  }

  private synchronized void answerProbe(ProbeRequest request, StreamObserver<ProbeResponse> reply) {
    if (refused(reply, true)) {
      return;
    }
    ProbeResponse.Builder response =
        ProbeResponse.newBuilder()
            .setReceivedSeconds(clock.nowSeconds())
            .setEpoch(Epoch.newBuilder().setId(epochId))
            .setNextProbeSeconds(mapper.probeCount() < 50 ? 0.01 : 0.1);
    RoundTrip trip = request.getPrevious();
    if (trip.getEpochId().equals(epochId)) {
      mapper.addRoundTrip(
          trip.getClientSentSeconds(),
          trip.getServerReceivedSeconds(),
          trip.getServerSentSeconds(),
          trip.getClientReceivedSeconds());
    }
    mapper
        .mapping()
        .filter(fit -> mapper.probeCount() >= 8)
        .ifPresent(
            fit ->
                response.setMapping(
                    ClockMapping.newBuilder()
                        .setReferenceSeconds(fit.referenceSeconds())
                        .setOffsetSeconds(fit.offsetSeconds())
                        .setDrift(fit.drift())));
    push(FollowCuesResponse.getDefaultInstance());
    answer(reply, response.setSentSeconds(clock.nowSeconds()).build());
  }

  private boolean refused(StreamObserver<?> reply, boolean found) {
    if (cut || !found) {
      reply.onError((cut ? Status.UNAVAILABLE : Status.NOT_FOUND).asException());
    }
    return cut || !found;
  }

  private static <R> void answer(StreamObserver<R> reply, R response) {
    reply.onNext(response);
    reply.onCompleted();
  }
}
