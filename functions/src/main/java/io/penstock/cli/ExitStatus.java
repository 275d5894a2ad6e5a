package io.penstock.cli;

import io.penstock.error.Code;

/** The command line's exit statuses. */
final class ExitStatus {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int INVALID = 2;
  static final int BLOCKED = 3;

  private ExitStatus() {}

  static int of(Code code) {
    return switch (code.category()) {
      case FAILED -> FAILED;
      case INVALID -> INVALID;
      case BLOCKED -> BLOCKED;
    };
  }
}
