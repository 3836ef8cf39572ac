package dev.patchwork.contract;

/** How a case fared under a method, with the refusal or misses behind it. */
record Judgement(Judgement.Grade grade, String detail) {
  enum Grade {
    AGREED,

    REFUSED,
    WRONG
  }
}
