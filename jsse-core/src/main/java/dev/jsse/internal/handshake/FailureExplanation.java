package dev.jsse.internal.handshake;

import dev.jsse.HandshakeFailure.Reason;

/** Why a handshake failed, and what to do about it, in whole sentences that are safe to log. */
record FailureExplanation(Reason reason, String explanation, String fix) {}
