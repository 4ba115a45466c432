// A query that is tailored to the data goes wrong when that changes, so its file keeps the original in a comment.

const HEADING = '# Rewritten for the data as it was then. The original:';
const MARK = '#|';
const KEPT = new RegExp(String.raw`^${HEADING}[ \t]*\r?\n((?:#\|.*(?:\r?\n|(?![^])))+)`, 'm');
/** What would end a comment, though not a line for every editor. Some stores undo escapes before they parse. */
const ENDS_COMMENT = /\r(?!\n)|[\u2028\u2029]|\\(?:u|U0000)000[ad]/i;

export interface Kept {
  original: string;
  /** The file without the comment. */
  rewritten: string;
}

export function canKeep(original: string): boolean {
  return !ENDS_COMMENT.test(original);
}

export function withOriginal(rewritten: string, original: string): string {
  const newline = original.includes('\r\n') ? '\r\n' : '\n';
  const lines = original.split(/(?<=\n)/).map((line) => (/^\r?\n/.test(line) ? MARK + line : `${MARK} ${line}`));
  return `${rewritten}${newline.repeat(rewritten.endsWith('\n') ? 1 : 2)}${HEADING}${newline}${lines.join('')}`;
}

export function keptIn(text: string): Kept | undefined {
  const found = KEPT.exec(text);
  if (!found) return undefined;
  return {
    original: found[1].replace(/^#\| ?/gm, ''),
    rewritten: text.slice(0, found.index) + text.slice(found.index + found[0].length),
  };
}
