package org.onsetry.client;

import java.util.Iterator;
import java.util.Locale;
import org.onsetry.v1.Prediction;

/** Sends one marker, and prints the next prediction. Arguments: host:port, and the label. */
public final class Example {
  private Example() {}

  public static void main(String[] arguments) throws InterruptedException {
    try (OnsetryClient client = OnsetryClient.connect(arguments[0])) {
      Iterator<Prediction> predictions = client.predictions();

      double shownSeconds = client.nowSeconds();
      client.mark(arguments[1], shownSeconds);
      System.out.printf(
          Locale.ROOT, "marker %s at %.4f%n", arguments[1], client.toServerSeconds(shownSeconds));

      Prediction prediction = predictions.next();
      System.out.printf(
          Locale.ROOT,
          "prediction %s at %.4f%n",
          prediction.getPoorSignal() ? "none" : prediction.getLabel(),
          prediction.hasEvent()
              ? prediction.getEvent().getOnsetSeconds()
              : prediction.getWindowEndSeconds());
    }
  }
}
