/** Input that we decline to process, with the cause in the user's words. Anything else thrown is our bug. */
export class Refusal extends Error {
  /** @param offset Where in the text the cause lies, in UTF-16 code units. */
  constructor(message: string, readonly offset?: number) {
    super(message);
  }
}
