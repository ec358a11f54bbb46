package org.onsetry.training.data;

import org.onsetry.streams.sample.Samples;
import org.onsetry.streams.sample.StreamInfo;

/** A stream's samples as a live decoder would get them: times mapped, voltages in microvolts. */
public record Signal(StreamInfo info, Samples samples) {}
