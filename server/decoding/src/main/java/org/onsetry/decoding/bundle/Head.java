package org.onsetry.decoding.bundle;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonSubTypes.Type;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;

/** Which graphs turn features into a prediction, and what their outputs mean. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @Type(value = Head.Classes.class, name = "classes"),
  @Type(value = Head.Values.class, name = "values")
})
public sealed interface Head {
  /** The file names of its graphs. */
  List<String> graphs();

  /** What each output stands for. */
  List<String> names();

  /** A graph that gives each class's probability. */
  record Classes(String graph, List<String> names) implements Head {
    @Override
    public List<String> graphs() {
      return List.of(graph);
    }
  }

  /** A graph that gives each target of a regression. */
  record Values(String graph, List<String> names) implements Head {
    @Override
    public List<String> graphs() {
      return List.of(graph);
    }
  }
}
