/** Brackets, lists and triple terms inside each other. */
export const MAX_NESTING = 1000;

/** Characters in one statement, with the comments before it. A statement is held in memory whole. */
export const MAX_STATEMENT_LENGTH = 1 << 27;

/** From here on, it is checked that a statement's tokens will fit in memory. */
export const LARGE_STATEMENT_TRIPLES = 1 << 16;

/** Two term ids must fit one double exactly. */
export const MAX_TERMS = 90_000_000;

export const MAX_TRIPLES = 1_000_000_000;
