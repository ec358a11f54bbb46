package org.onsetry.runtime.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ConnectivityState;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import io.grpc.stub.MetadataUtils;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;
import org.onsetry.core.input.BadInputException;
import org.onsetry.runtime.access.Pairings;
import org.onsetry.runtime.api.ApiServer;
import org.onsetry.simulator.renderer.HeadlessRenderer;
import org.onsetry.v1.CheckPairingRequest;
import org.onsetry.v1.ControlServiceGrpc;
import org.onsetry.v1.RequestPairingRequest;
import org.onsetry.v1.Role;

/**
 * A simulated headset's connection to a server in another process. Over TLS it pairs as
 * control.proto says, and keeps its token and the certificate only while it runs.
 */
final class RemoteServer implements AutoCloseable {
  private static final long CALL_SECONDS = 20;

  private final String token = UUID.randomUUID().toString();
  private volatile String certificateSha256 = "";
  private final ManagedChannel channel;
  private final boolean tls;
  private String pairingId = "";
  private boolean waited;

  private RemoteServer(URI address) {
    tls = address.getScheme().equals("https");
    channel =
        Grpc.newChannelBuilderForAddress(
                address.getHost(),
                address.getPort() < 0 ? ApiServer.DEFAULT_PORT : address.getPort(),
                tls
                    ? TlsChannelCredentials.newBuilder()
                        .trustManager(new PinnedCertificate())
                        .build()
                    : InsecureChannelCredentials.create())
            .proxyDetector(unused -> null)
            .directExecutor()
            .build();
  }

  static RemoteServer at(String address) {
    String advice = "--server is \"" + address + "\". Give one such as http://127.0.0.1:7460.";
    try {
      URI parsed = new URI(address);
      if (!address.matches("https?://.*")
          || parsed.getHost() == null
          || parsed.getPort() > 65_535) {
        throw new BadInputException(advice);
      }
      return new RemoteServer(parsed);
    } catch (URISyntaxException e) {
      throw new BadInputException(advice, e);
    }
  }

  Channel channel() {
    Metadata headers = new Metadata();
    if (tls) {
      headers.put(
          Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
    }
    return ClientInterceptors.intercept(
        channel, MetadataUtils.newAttachHeadersInterceptor(headers));
  }

  /** Also retries the connection at once, since gRPC would wait up to two minutes. */
  boolean isConnected() {
    channel.resetConnectBackoff();
    return channel.getState(true) == ConnectivityState.READY;
  }

  /** Takes the next step of pairing, if there is any to take, and tells whether calls may begin. */
  boolean pair(Consumer<String> progress) {
    if (!tls) {
      return true;
    }
    ControlServiceGrpc.ControlServiceBlockingStub control =
        ControlServiceGrpc.newBlockingStub(channel)
            .withDeadlineAfter(CALL_SECONDS, TimeUnit.SECONDS);
    try {
      if (pairingId.isEmpty()) {
        pairingId =
            control
                .requestPairing(
                    RequestPairingRequest.newBuilder()
                        .setDevice(HeadlessRenderer.DEVICE)
                        .setRole(Role.ROLE_RENDERER)
                        .setTokenSha256(Hashing.sha256().hashString(token, UTF_8).toString())
                        .build())
                .getPairingId();
        progress.accept(
            "Approve the code "
                + Pairings.code(certificateSha256, pairingId, token)
                + " in the console.");
      }
      return control
          .checkPairing(
              CheckPairingRequest.newBuilder().setPairingId(pairingId).setToken(token).build())
          .getApproved();
    } catch (StatusRuntimeException e) {
      Status.Code code = e.getStatus().getCode();
      if (code != Status.Code.UNAVAILABLE && code != Status.Code.DEADLINE_EXCEEDED) {
        throw new BadInputException(
            "the server does not pair: " + e.getStatus().getDescription(), e);
      }
      if (!waited) {
        waited = true;
        progress.accept("Waiting for a server that was started with --lan.");
      }
      channel.resetConnectBackoff();
      return false;
    }
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }

  /**
   * Trusts the first certificate that it sees, which the pairing's code vouches for, and no other.
   */
  private final class PinnedCertificate extends X509ExtendedTrustManager {
    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      String seen = Hashing.sha256().hashBytes(chain[0].getEncoded()).toString();
      if (certificateSha256.isEmpty()) {
        certificateSha256 = seen;
      } else if (!certificateSha256.equals(seen)) {
        throw new CertificateException("this is not the server that was paired with");
      }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      checkServerTrusted(chain, type);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      checkServerTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      throw new CertificateException("this side has no clients");
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      checkClientTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      checkClientTrusted(chain, type);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
