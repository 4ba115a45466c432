/** 12345 as "12,345". */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 triple", "2,016 triples". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** Users' text for a message: one short line without control characters. */
export function excerpt(text: string, limit = 40): string {
  const shown = text.length > limit ? `${text.slice(0, limit - 1)}…` : text;
  return shown
    .toWellFormed()
    .replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
}
