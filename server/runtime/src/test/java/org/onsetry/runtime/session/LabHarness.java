package org.onsetry.runtime.session;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.MethodDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.onsetry.core.agent.Runner;
import org.onsetry.runtime.server.Server;
import org.onsetry.runtime.server.ServerSettings;
import org.onsetry.simulator.Simulator;
import org.onsetry.simulator.SimulatorOptions;
import org.onsetry.streams.network.Outlet;
import org.onsetry.streams.rig.Rig;
import org.onsetry.streams.sample.ChannelFormat;
import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;
import org.onsetry.study.session.Session;
import org.onsetry.v1.Check;
import org.onsetry.v1.ControlServiceGrpc;
import org.onsetry.v1.FollowStatusRequest;
import org.onsetry.v1.JoinRequest;
import org.onsetry.v1.PreviewSessionRequest;
import org.onsetry.v1.ServerStatus;
import org.onsetry.v1.SessionSetup;
import org.onsetry.v1.StartSessionRequest;

/**
 * A server that takes its participant for a person, on the virtual clock, used as the console does.
 */
public final class LabHarness implements AutoCloseable {
  private static final SessionSetup SETUP =
      SessionSetup.newBuilder().setProtocolFile("study.yaml").setParticipantId("P1").build();

  public final Server host;
  public final ControlServiceGrpc.ControlServiceBlockingStub control;
  private final Path folder;

  public LabHarness(Path folder) throws IOException {
    this(folder, Rig.NONE);
  }

  public LabHarness(Path folder, Rig rig) throws IOException {
    this.folder = folder;
    host = Server.fast(new ServerSettings(rig, folder.resolve("data"), folder, false));
    control = ControlServiceGrpc.newBlockingStub(host.channel());
    host.acceptGames();
  }

  /** A headset with no eye tracker. */
  public static SimulatorOptions rendererOnly() {
    return new SimulatorOptions().eeg(false).gazeStream(false).rendererEyeTracker(false);
  }

  public static StreamInfo stream(String name, String type, double rateHz, String... labels) {
    return new StreamInfo(
        name,
        type,
        name + "-1",
        "",
        rateHz,
        ChannelFormat.FLOAT32,
        Arrays.stream(labels)
            .map(label -> new org.onsetry.streams.sample.Channel(label, "", "uV"))
            .toList());
  }

  public void writeProtocol(String lines) throws IOException {
    Files.writeString(folder.resolve("study.yaml"), "kind: protocol\nversion: 1\n" + lines);
  }

  /** The simulator's renderer under a real headset's name. */
  public Simulator putHeadsetOn() {
    Channel renamed = ClientInterceptors.intercept(host.channel(), new Renaming());
    return Simulator.start(host.runner(), host.network(), renamed, rendererOnly());
  }

  public Device start(StreamInfo info) {
    return start(info, info.nominalRateHz(), info.nominalRateHz());
  }

  /** A device that takes samples at one rate, and spaces their stamps by another. */
  public Device start(StreamInfo info, double trueHz, double stampedHz) {
    return new Device(info, trueHz, stampedHz);
  }

  public List<Check> checklist() {
    PreviewSessionRequest request = PreviewSessionRequest.newBuilder().setSetup(SETUP).build();
    List<Check> unused = control.previewSession(request).getChecksList();
    host.runner().runFor(3);
    return control.previewSession(request).getChecksList();
  }

  public Session startSession() {
    var unused = control.startSession(StartSessionRequest.newBuilder().setSetup(SETUP).build());
    return host.parts().sessions().current();
  }

  public ServerStatus status() {
    return control.followStatus(FollowStatusRequest.getDefaultInstance()).next().getStatus();
  }

  @Override
  public void close() throws IOException {
    host.close();
  }

  /** Sends noise of 10 µV, or what it is told to. */
  public final class Device {
    private final Random random = new Random(1);
    private final Outlet outlet;
    private final Runner.Running running;
    private long sentCount;
    public DoubleSupplier values = this::noise;

    private Device(StreamInfo info, double trueHz, double stampedHz) {
      outlet = host.network().publish(info);
      double start = host.runner().clock().nowSeconds();
      running = host.runner().start(info.name(), () -> send(info, start, trueHz, stampedHz));
    }

    public double noise() {
      return 10 * random.nextGaussian();
    }

    public void stop() {
      running.close();
      outlet.close();
    }

    private double send(StreamInfo info, double start, double trueHz, double stampedHz) {
      int count = (int) ((host.runner().clock().nowSeconds() - start) * trueHz - sentCount);
      double[] times = new double[count];
      Arrays.setAll(times, i -> start + (sentCount + i) / stampedHz);
      float[] numbers = new float[count * info.channelCount()];
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = (float) values.getAsDouble();
      }
      outlet.push(new Samples(count, info.channelCount(), times, numbers));
      sentCount += count;
      return 0.04;
    }
  }

  private static final class Renaming implements ClientInterceptor {
    @Override
    public <Q, R> ClientCall<Q, R> interceptCall(
        MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
      return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
        @Override
        @SuppressWarnings("unchecked") // A join request is replaced by another.
        public void sendMessage(Q message) {
          if (message instanceof JoinRequest join) {
            JoinRequest.Builder renamed = join.toBuilder();
            renamed.getRendererBuilder().setDevice("Quest 3").setSoftware("test");
            super.sendMessage((Q) renamed.build());
          } else {
            super.sendMessage(message);
          }
        }
      };
    }
  }
}
