package org.onsetry.study.stage;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import org.onsetry.v1.FollowCuesResponse;

/**
 * A direction that may have to be sent again. Few ever are, so thousands are kept as bytes, which a
 * collection copies at once, and not as trees of small objects.
 */
record KeptDirection(ByteString bytes) {
  KeptDirection(FollowCuesResponse direction) {
    this(direction.toByteString());
  }

  FollowCuesResponse unpack() {
    try {
      return FollowCuesResponse.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException(e);
    }
  }
}
