package org.onsetry.app.bids;

import java.io.Closeable;
import org.onsetry.app.stored.Scan;

/** Writes one stream's values as they are read. A failure is an {@link UncheckedIOException}. */
interface StreamWriter extends Scan.Values, Closeable {}
