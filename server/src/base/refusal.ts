const BRAND = Symbol.for('rdf-factorizer.refusal');

/** Input that we decline to process, with the cause in the user's words. Anything else thrown is our bug. */
export class Refusal extends Error {
  readonly [BRAND] = true;

  /**
   * @param offset Where in the text the cause lies, in UTF-16 code units.
   * @param isOurFault The input is sound, and a check has caught our own mistake.
   */
  constructor(
    message: string,
    readonly offset?: number,
    readonly isOurFault = false,
  ) {
    super(message);
  }

  // Lazily loaded bundles carry their own copy of this class.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && BRAND in value;
  }
}
