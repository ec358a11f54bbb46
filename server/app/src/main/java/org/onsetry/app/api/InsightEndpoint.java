package org.onsetry.app.api;

import com.linecorp.armeria.server.annotation.Blocking;
import io.grpc.stub.StreamObserver;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.onsetry.app.play.Players;
import org.onsetry.app.station.Station;
import org.onsetry.v1.Attention;
import org.onsetry.v1.FollowPredictionsRequest;
import org.onsetry.v1.FollowPredictionsResponse;
import org.onsetry.v1.InsightServiceGrpc;
import org.onsetry.v1.LabelSpanRequest;
import org.onsetry.v1.LabelSpanResponse;
import org.onsetry.v1.ListDecodersRequest;
import org.onsetry.v1.ListDecodersResponse;
import org.onsetry.v1.LoadProfileRequest;
import org.onsetry.v1.LoadProfileResponse;
import org.onsetry.v1.Prediction;
import org.onsetry.v1.SendMarkersRequest;
import org.onsetry.v1.SendMarkersResponse;
import org.onsetry.v1.SendTrackingRequest;
import org.onsetry.v1.SendTrackingResponse;
import org.onsetry.v1.SetSimulatedStateRequest;
import org.onsetry.v1.SetSimulatedStateResponse;
import org.onsetry.v1.TrainProfileRequest;
import org.onsetry.v1.TrainProfileResponse;

/** InsightService. Calls that may wait leave the network's thread. */
final class InsightEndpoint extends InsightServiceGrpc.InsightServiceImplBase {
  private static final Prediction HEARTBEAT = Prediction.getDefaultInstance();

  private final Station station;
  private final Players players;
  private final Ticker heartbeats;
  private final Consumer<Attention> simulatedState;

  InsightEndpoint(
      Station station, Players players, Ticker heartbeats, Consumer<Attention> simulatedState) {
    this.station = station;
    this.players = players;
    this.heartbeats = heartbeats;
    this.simulatedState = simulatedState;
  }

  @Override
  public void listDecoders(
      ListDecodersRequest request, StreamObserver<ListDecodersResponse> reply) {
    Replies.once(
        reply,
        () -> ListDecodersResponse.newBuilder().addAllDecoders(station.decoders().list()).build());
  }

  @Override
  public void followPredictions(
      FollowPredictionsRequest request, StreamObserver<FollowPredictionsResponse> reply) {
    Replies.stream(
        reply,
        () ->
            heartbeats.feed(
                station.decoders().follow(Set.copyOf(request.getDecodersList())),
                () -> Optional.of(HEARTBEAT)),
        (prediction, dropped) -> {
          FollowPredictionsResponse.Builder response =
              FollowPredictionsResponse.newBuilder().setDroppedCount(dropped);
          return (prediction.equals(HEARTBEAT) ? response : response.setPrediction(prediction))
              .build();
        });
  }

  @Override
  @Blocking
  public void sendMarkers(SendMarkersRequest request, StreamObserver<SendMarkersResponse> reply) {
    Replies.once(
        reply,
        () ->
            SendMarkersResponse.newBuilder()
                .setAcknowledgedSequence(
                    station
                        .markers()
                        .accept(
                            request,
                            station.clocks(),
                            station.acquisition().rig().displayOfUnnamedHeadset().seconds()))
                .build());
  }

  @Override
  @Blocking
  public void sendTracking(
      SendTrackingRequest request, StreamObserver<SendTrackingResponse> reply) {
    Replies.done(
        reply,
        SendTrackingResponse.getDefaultInstance(),
        () ->
            station
                .tracking()
                .accept(
                    request.getClockId(),
                    station.clocks().requireMapping(request.getClockId()),
                    request.getSamplesList()));
  }

  @Override
  @Blocking
  public void labelSpan(LabelSpanRequest request, StreamObserver<LabelSpanResponse> reply) {
    Replies.once(
        reply,
        () ->
            LabelSpanResponse.newBuilder()
                .putAllLabelledSeconds(
                    players.label(
                        request.getPlayerId(),
                        request.getLabel(),
                        station
                            .clocks()
                            .toServer(request.getClockId(), request.getStartClientSeconds()),
                        station
                            .clocks()
                            .toServer(request.getClockId(), request.getEndClientSeconds())))
                .build());
  }

  @Override
  @Blocking
  public void trainProfile(
      TrainProfileRequest request, StreamObserver<TrainProfileResponse> reply) {
    Replies.once(
        reply,
        () ->
            TrainProfileResponse.newBuilder()
                .setDecoder(players.train(request.getPlayerId(), request.getRecipe()))
                .build());
  }

  @Override
  @Blocking
  public void loadProfile(LoadProfileRequest request, StreamObserver<LoadProfileResponse> reply) {
    Replies.once(
        reply,
        () ->
            LoadProfileResponse.newBuilder()
                .setDecoder(players.load(request.getPlayerId(), request.getRecipe()))
                .build());
  }

  @Override
  @Blocking
  public void setSimulatedState(
      SetSimulatedStateRequest request, StreamObserver<SetSimulatedStateResponse> reply) {
    Replies.done(
        reply,
        SetSimulatedStateResponse.getDefaultInstance(),
        () -> simulatedState.accept(request.getAttention()));
  }
}
