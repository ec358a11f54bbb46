package org.onsetry.runtime.api;

import io.grpc.Status;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.onsetry.analysis.report.Report;
import org.onsetry.archive.cohort.Exclusions;
import org.onsetry.archive.folder.SessionFiles;
import org.onsetry.core.agent.Mailbox;
import org.onsetry.core.input.BadInputException;
import org.onsetry.protocol.plan.Plan;
import org.onsetry.protocol.plan.Setup;
import org.onsetry.runtime.access.Pairings;
import org.onsetry.runtime.console.Checklist;
import org.onsetry.runtime.console.StatusMonitor;
import org.onsetry.runtime.console.StreamMonitor;
import org.onsetry.runtime.console.StudySummaries;
import org.onsetry.runtime.console.StudyView;
import org.onsetry.runtime.console.TraceFollower;
import org.onsetry.runtime.server.ServerFolders;
import org.onsetry.runtime.server.ServerParts;
import org.onsetry.runtime.session.Annotations;
import org.onsetry.runtime.session.SessionManager;
import org.onsetry.study.session.Screening;
import org.onsetry.study.session.Session;
import org.onsetry.v1.CheckPairingResponse;
import org.onsetry.v1.ControlServiceGrpc;
import org.onsetry.v1.FollowStatusResponse;
import org.onsetry.v1.GetSessionFileResponse;
import org.onsetry.v1.GetStudyFileResponse;
import org.onsetry.v1.ListProtocolsResponse;
import org.onsetry.v1.ListSessionsResponse;
import org.onsetry.v1.ListStreamsResponse;
import org.onsetry.v1.LoadModelResponse;
import org.onsetry.v1.MarkChannelRequest;
import org.onsetry.v1.PreviewSessionResponse;
import org.onsetry.v1.RedoRequest;
import org.onsetry.v1.ResumeSessionResponse;
import org.onsetry.v1.SessionSetup;
import org.onsetry.v1.StartSessionResponse;
import org.onsetry.v1.Stream;

/** ControlService, which the experimenter's console calls. */
final class ControlEndpoint extends Endpoint {
  private final ServerParts parts;
  private final SessionManager sessions;
  private final ServerFolders folders;
  private final Checklist checklist;
  private final @Nullable Pairings pairings;

  ControlEndpoint(
      ServerParts parts,
      PeriodicSender statuses,
      PeriodicSender traces,
      @Nullable Pairings pairings) {
    super(ControlServiceGrpc.getServiceDescriptor());
    this.parts = parts;
    this.pairings = pairings;
    sessions = parts.sessions();
    folders = parts.folders();
    checklist = new Checklist(parts);
    addSessions();
    addStudies();
    addCommands();
    addViews(new StatusMonitor(parts, pairings), statuses, traces);
    addPairing();
  }

  private void addSessions() {
    answer(
        ControlServiceGrpc.getListProtocolsMethod(),
        request -> ListProtocolsResponse.newBuilder().addAllProtocols(folders.protocols()).build());
    answer(
        ControlServiceGrpc.getPreviewSessionMethod(), request -> preview(plan(request.getSetup())));
    answer(
        ControlServiceGrpc.getStartSessionMethod(),
        request -> {
          Plan plan = plan(request.getSetup());
          Session session = sessions.start(plan.protocol(), plan.setup(), folderOf(plan));
          return StartSessionResponse.newBuilder()
              .setSession(session.status().getSession())
              .build();
        });
    answer(
        ControlServiceGrpc.getListSessionsMethod(),
        request -> ListSessionsResponse.newBuilder().addAllSessions(folders.sessions()).build());
    answer(
        ControlServiceGrpc.getResumeSessionMethod(),
        request -> {
          Session session =
              sessions.resumeOnItsRig(
                  folders.sessionFolder(request.getSessionId()), request.getScreened());
          return ResumeSessionResponse.newBuilder()
              .setSession(session.status().getSession())
              .build();
        });
    streamFile(
        ControlServiceGrpc.getGetSessionFileMethod(),
        request -> open(request.getSessionId(), request.getFile()),
        piece -> GetSessionFileResponse.newBuilder().setData(piece).build());
  }

  private void addStudies() {
    answer(
        ControlServiceGrpc.getGetStudyMethod(),
        request -> new StudyView(parts, request.getStudy()).describe(request.getProtocolFile()));
    answer(
        ControlServiceGrpc.getListProtocolChangesMethod(),
        request -> new StudyView(parts, request.getStudy()).changes());
    perform(
        ControlServiceGrpc.getSetExclusionMethod(),
        request -> {
          Path folder = folders.sessionFolder(request.getSessionId());
          if (request.getExcluded()) {
            Exclusions.exclude(folder, request.getWholeParticipant(), request.getReason());
          } else {
            Exclusions.takeBack(folder, request.getWholeParticipant(), request.getReason());
          }
        });
    StudySummaries summaries = new StudySummaries(parts);
    stream(
        ControlServiceGrpc.getSummarizeStudyMethod(),
        request -> summaries.begin(request.getStudy()));
    streamFile(
        ControlServiceGrpc.getGetStudyFileMethod(),
        request -> Files.newInputStream(folders.summaryFile(request.getStudy(), request.getFile())),
        piece -> GetStudyFileResponse.newBuilder().setData(piece).build());
  }

  private void addCommands() {
    perform(
        ControlServiceGrpc.getPauseMethod(),
        request -> sessions.current().pause(request.getReason()));
    perform(
        ControlServiceGrpc.getUnpauseMethod(),
        request -> sessions.current().unpause(request.getOverrideReason()));
    perform(
        ControlServiceGrpc.getSkipMethod(),
        request -> sessions.current().skip(request.getReason()));
    perform(ControlServiceGrpc.getBlankDisplayMethod(), request -> sessions.current().blank());
    perform(ControlServiceGrpc.getRecenterViewMethod(), request -> sessions.current().recenter());
    perform(ControlServiceGrpc.getRedoMethod(), this::redo);
    perform(
        ControlServiceGrpc.getStopMethod(),
        request -> sessions.current().stop(request.getReason()));
    perform(
        ControlServiceGrpc.getAddNoteMethod(),
        request -> sessions.annotations().note(named(request.getSessionId()), request.getText()));
    perform(ControlServiceGrpc.getMarkChannelMethod(), this::markChannel);
    answer(
        ControlServiceGrpc.getLoadModelMethod(),
        request ->
            LoadModelResponse.newBuilder()
                .setDecoder(parts.clientModels().load(request.getBundle()))
                .build());
    perform(
        ControlServiceGrpc.getUnloadModelMethod(),
        request -> parts.clientModels().unload(request.getDecoder()));
  }

  private void addViews(StatusMonitor monitor, PeriodicSender statuses, PeriodicSender traces) {
    answer(
        ControlServiceGrpc.getListStreamsMethod(),
        request ->
            ListStreamsResponse.newBuilder()
                .addAllStreams(
                    parts.acquisition().visible().stream()
                        .map(stream -> StreamMonitor.describe(stream.info()))
                        .sorted(Comparator.comparing(Stream::getName))
                        .toList())
                .build());
    stream(
        ControlServiceGrpc.getFollowStatusMethod(),
        request ->
            statuses.feed(
                new Mailbox<>(1),
                () ->
                    Optional.of(
                        FollowStatusResponse.newBuilder().setStatus(monitor.status()).build())));
    stream(
        ControlServiceGrpc.getFollowTracesMethod(),
        request -> {
          var follower =
              new TraceFollower(sessions.feed(request.getRole()), parts.markerLog(), request);
          return traces.feed(new Mailbox<>(1), follower::next);
        });
  }

  private void addPairing() {
    answer(ControlServiceGrpc.getRequestPairingMethod(), request -> pairings().request(request));
    answer(
        ControlServiceGrpc.getCheckPairingMethod(),
        request ->
            CheckPairingResponse.newBuilder()
                .setApproved(pairings().check(request.getPairingId(), request.getToken()))
                .build());
    perform(
        ControlServiceGrpc.getDecidePairingMethod(),
        request -> pairings().decide(request.getPairingId(), request.getApprove()));
  }

  private PreviewSessionResponse preview(Plan asked) throws IOException {
    PreviewSessionResponse.Builder preview = PreviewSessionResponse.newBuilder();
    Plan plan = asked;
    try {
      plan =
          Plan.of(plan.protocol(), sessions.admit(plan.protocol(), plan.setup(), folderOf(plan)));
    } catch (BadInputException e) {
      preview.addChecksBuilder().setName("participant").setDetail(String.valueOf(e.getMessage()));
    }
    return preview
        .addAllBlocks(plan.describe())
        .addAllChecks(checklist.of(plan, folderOf(plan)))
        .setOrderRow(plan.orderRow())
        .setNeedsScreening(Screening.isNeeded(plan, Screening.isHeadless(parts.stage())))
        .build();
  }

  private void redo(RedoRequest request) {
    OptionalInt block =
        request.hasBlockIndex() ? OptionalInt.of(request.getBlockIndex()) : OptionalInt.empty();
    sessions.current().redo(block, request.getReason());
  }

  private void markChannel(MarkChannelRequest request) throws IOException {
    Annotations annotations = sessions.annotations();
    if (!request.getForNextSession()) {
      annotations.markChannel(
          named(request.getSessionId()), request.getRole(), request.getLabel(), request.getBad());
    } else if (request.getSessionId().isEmpty()) {
      annotations.markChannelForNext(request.getRole(), request.getLabel(), request.getBad());
    } else {
      throw new BadInputException("Give session_id or for_next_session, not both.");
    }
  }

  /** A report that is missing or older than its session is made for the call. */
  private InputStream open(String sessionId, String name) throws IOException {
    Path folder = folders.sessionFolder(sessionId);
    return SessionFiles.isReport(name) && !sessions.hasCurrentReport(folder)
        ? new ByteArrayInputStream(Report.ofSession(folder).html())
        : Files.newInputStream(folders.sessionFile(sessionId, name));
  }

  private Optional<Path> named(String sessionId) throws IOException {
    return sessionId.isEmpty() ? Optional.empty() : Optional.of(folders.sessionFolder(sessionId));
  }

  private Plan plan(SessionSetup asked) throws IOException {
    return Plan.of(
        folders.protocol(asked.getProtocolFile(), asked.getShortForm()),
        Setup.of(asked).withSimulated(parts.settings().simulated()));
  }

  private Path folderOf(Plan plan) {
    return folders.folderFor(plan.protocol(), plan.setup());
  }

  private Pairings pairings() {
    if (pairings == null) {
      throw Status.FAILED_PRECONDITION
          .withDescription(
              "This server is not on the network, so nothing pairs. Start it with --lan.")
          .asRuntimeException();
    }
    return pairings;
  }
}
