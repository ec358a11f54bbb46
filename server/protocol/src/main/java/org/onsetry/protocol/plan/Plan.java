package org.onsetry.protocol.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.hash.Hashing;
import java.security.SecureRandom;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.onsetry.core.input.BadInputException;
import org.onsetry.core.input.Spelling;
import org.onsetry.core.json.Json;
import org.onsetry.core.json.StoredJson;
import org.onsetry.protocol.Block;
import org.onsetry.protocol.Protocol;
import org.onsetry.protocol.language.TypedTime;
import org.onsetry.protocol.scene.Flickers;
import org.onsetry.study.paradigm.Trial;
import org.onsetry.v1.PlannedBlock;

/**
 * All that one session will present, in order. The same protocol, setup and seed always give the
 * same.
 *
 * @param orderRow its counterbalancing row, from 1 to {@code rowCount}
 * @param group empty if the protocol has none
 */
public record Plan(
    Protocol protocol,
    Setup setup,
    List<Block> blocks,
    int orderRow,
    int rowCount,
    String group,
    long seed) {
  public static final int FORMAT_VERSION = 1;

  private static final Pattern DIGITS = Pattern.compile("[0-9]+");

  /** Of a longer number, only the last digits count. */
  private static final int MAX_DIGITS = 18;

  private static final int MAX_VISITS_TRIED = 100;

  /** The least that can be shuffled, two things, comes out alike so often once in a million. */
  private static final int TRIED_SEEDS = 20;

  /** With the seed that follows from the participant's ID. */
  public static Plan of(Protocol protocol, Setup setup) {
    return of(protocol, setup, protocol.seedOf(setup.participantId(), setup.visit()));
  }

  /**
   * For a session that starts now. Unless the protocol names a seed, a person's is drawn: an order
   * that followed from their ID would give that ID away in an anonymized dataset.
   */
  public static Plan forSession(Protocol protocol, Setup setup) {
    return drawsSeed(protocol, setup)
        ? of(protocol, setup, new SecureRandom().nextLong(1L << Protocol.SEED_BITS))
        : of(protocol, setup);
  }

  public static Plan of(Protocol protocol, Setup setup, long seed) {
    int visits = protocol.visits().orElse(setup.visit());
    if (setup.visit() > visits) {
      throw new BadInputException(
          "There is no visit %d: %s has \"visits: %d\"."
              .formatted(setup.visit(), protocol.name(), visits));
    }
    for (String detail : setup.details().keySet()) {
      if (!protocol.participantDetails().contains(detail)) {
        throw new BadInputException(
            "\"%s\" is not among the \"details\" that %s asks for. %s"
                .formatted(
                    detail,
                    protocol.name(),
                    Spelling.advice(detail, protocol.participantDetails())));
      }
    }
    long row = askedRow(setup);
    Protocol.Layout layout = protocol.layOut(seed, setup.visit(), row);
    if (setup.orderRow() > layout.rowCount()) {
      // Another visit may have more conditions, and a person has one row for all.
      int rowCount =
          IntStream.rangeClosed(1, Math.min(visits, MAX_VISITS_TRIED))
              .map(visit -> protocol.layOut(seed, visit, row).rowCount())
              .reduce(layout.rowCount(), Math::max);
      if (setup.orderRow() > rowCount) {
        throw new BadInputException(
            "There is no order row %d: %s has %s."
                .formatted(
                    setup.orderRow(),
                    protocol.name(),
                    rowCount == 1 ? "only row 1" : "rows 1 to " + rowCount));
      }
    }
    return new Plan(
        protocol,
        protocol.isShortForm() ? setup.withPilot(true) : setup,
        layout.blocks(),
        Math.floorMod(row, layout.rowCount()) + 1,
        layout.rowCount(),
        layout.group(),
        layout.seed());
  }

  /** Its participant's row over all visits, from 1. This visit may have fewer rows. */
  public int studyRow() {
    return Math.max(orderRow, protocol.studyRowOf(askedRow(setup)));
  }

  /** From 0, and not yet folded into the rows that there are. */
  private static long askedRow(Setup setup) {
    return (setup.orderRow() > 0 ? setup.orderRow() : numberOf(setup.participantId())) - 1;
  }

  private static boolean drawsSeed(Protocol protocol, Setup setup) {
    return !protocol.hasSeed() && !setup.simulated();
  }

  /** Whether its seed says nothing of the participant's ID. */
  public boolean hasDrawnSeed() {
    return seed != protocol.seedOf(setup.participantId(), setup.visit());
  }

  /** Whether a session that started now would get other orders or times than these. */
  public boolean isExample() {
    if (!drawsSeed(protocol, setup)) {
      return false;
    }
    JsonNode own = toJson().path("blocks");
    return LongStream.range(0, TRIED_SEEDS)
        .anyMatch(other -> !of(protocol, setup, other).toJson().path("blocks").equals(own));
  }

  /** The ID's last number, or its CRC-32 if it has no digits. */
  public static long numberOf(String id) {
    return DIGITS
        .matcher(id)
        .results()
        .map(MatchResult::group)
        .reduce((earlier, later) -> later)
        .map(digits -> Long.parseLong(digits.substring(Math.max(0, digits.length() - MAX_DIGITS))))
        .orElseGet(() -> Hashing.crc32().hashString(id, UTF_8).padToLong());
  }

  public double seconds() {
    return blocks.stream().mapToDouble(Block::seconds).sum();
  }

  /** What it needs of a renderer. */
  public RendererRequirements needs() {
    return new RendererRequirements(
        capabilities(),
        TypedTime.shortest(
            blocks.stream()
                .flatMap(
                    block ->
                        block.activity() instanceof Block.Presentation shown
                            ? shown.shortest().stream()
                            : Stream.empty())),
        Flickers.of(blocks));
  }

  public Set<String> capabilities() {
    Set<String> all = new TreeSet<>();
    for (Block block : blocks) {
      if (block.activity() instanceof Block.Presentation shown) {
        all.addAll(shown.capabilities());
      }
    }
    return all;
  }

  public List<PlannedBlock> describe() {
    return blocks.stream().map(Block::describe).toList();
  }

  /** What {@code plan --json} prints, and a session keeps as {@code plan.json}. */
  public ObjectNode toJson() {
    ObjectNode json =
        Json.MAPPER
            .createObjectNode()
            .put(StoredJson.VERSION, FORMAT_VERSION)
            .put("protocol", protocol.name())
            .put("shortForm", protocol.isShortForm())
            .put("participant", setup.participantId())
            .put("visit", setup.visit())
            .put("orderRow", orderRow)
            .put("rowCount", rowCount)
            .put("group", group)
            .put("seed", seed)
            .put("seconds", rounded(seconds()));
    protocol.roles().forEach(json.putArray("streams")::add);
    capabilities().forEach(json.putArray("capabilities")::add);
    ArrayNode list = json.putArray("blocks");
    for (Block block : blocks) {
      ObjectNode item =
          list.addObject()
              .put("name", block.id())
              .put("paradigm", block.paradigm())
              .put("condition", block.condition())
              .put("seconds", rounded(block.seconds()));
      if (block.practice()) {
        item.put(Block.PRACTICE, true);
      }
      block.factors().forEach(item.putObject("factors")::put);
      ArrayNode trials = item.putArray("trials");
      for (Trial trial : block.trials()) {
        ObjectNode row =
            trials.addObject().put("type", trial.type()).put("seconds", rounded(trial.seconds()));
        trial.columns().forEach(row.putObject("columns")::put);
      }
    }
    return json;
  }

  private static double rounded(double seconds) {
    return Math.rint(seconds * 1e6) / 1e6;
  }
}
