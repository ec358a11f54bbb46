package org.onsetry.training.network;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.stream.Stream;
import org.onsetry.core.yaml.YamlValue;
import org.onsetry.training.learn.Learner;
import org.onsetry.training.learn.LearnerKind;

/** The networks of {@code models/onsetry_models}, which holds their presets. */
public abstract class NetworkKind implements LearnerKind {
  private final String name;
  private final List<String> ownKeys;

  private NetworkKind(String name, String... ownKeys) {
    this.name = name;
    this.ownKeys = List.of(ownKeys);
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final boolean isNetwork() {
    return true;
  }

  @Override
  public final List<String> keys() {
    return Stream.concat(NetworkRecipe.KEYS.stream(), ownKeys.stream()).toList();
  }

  @Override
  public final List<Learner> candidates(YamlValue model) {
    return List.of(new NetworkLearner(NetworkRecipe.read(name, model)));
  }

  /** Qin 2025's encoder. With no blocks, it is the variant without a transformer. */
  @AutoService(LearnerKind.class)
  public static final class Qin extends NetworkKind {
    public Qin() {
      super("qin", "temporal", "blocks", "heads", "dropout");
    }
  }

  /** Lawhern 2018. */
  @AutoService(LearnerKind.class)
  public static final class EegNet extends NetworkKind {
    public EegNet() {
      super("eegnet", "filters", "kernel", "pool", "dropout");
    }
  }

  /** Thuwajit 2022. */
  @AutoService(LearnerKind.class)
  public static final class EegWaveNet extends NetworkKind {
    public EegWaveNet() {
      super("eegwavenet", "filters", "blocks");
    }
  }

  /** Qiu 2024. */
  @AutoService(LearnerKind.class)
  public static final class CnnVit extends NetworkKind {
    public CnnVit() {
      super("cnn-vit", "filters", "kernel", "width", "blocks", "heads", "pretrained");
    }
  }

  /** Long 2024's ResNet-18 on image fields. */
  @AutoService(LearnerKind.class)
  public static final class ResNet extends NetworkKind {
    public ResNet() {
      super("resnet", "filters", "quantiles");
    }
  }

  /** Romaniuk 2024. */
  @AutoService(LearnerKind.class)
  public static final class FeedForward extends NetworkKind {
    public FeedForward() {
      super("feed-forward", "width");
    }
  }

  /** Romaniuk 2024. */
  @AutoService(LearnerKind.class)
  public static final class Gru extends NetworkKind {
    public Gru() {
      super("gru", "width", "blocks");
    }
  }
}
