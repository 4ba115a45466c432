import { firstWhere } from '../../../base/sort';
import type { Edit, Span } from '../../../base/text';
import { printPath, type Atom } from '../model';
import type { Source } from '../source';

/** A line of new text. With a subject it is a triple pattern, and `text` is its predicate and object. */
export interface Line {
  text: string;
  subject?: string;
  depth?: number;
  comment?: string;
}

const LONGEST_ONE_LINER = 100;

/** `head { lines }`, on one line if that is short. */
export function braced(head: string, lines: Line[]): Line[] {
  const open = head ? `${head} {` : '{';
  if (lines.every((line) => !line.depth && line.comment === undefined)) {
    const text = `${open} ${punctuate(lines)
      .map((line) => line.text)
      .join(' ')
      .replace(/ \.$/, '')} }`;
    if (text.length <= LONGEST_ONE_LINER) return [{ text }];
  }
  return [{ text: open }, ...indented(lines), { text: '}' }];
}

export function indented(lines: Line[]): Line[] {
  return lines.map((line) => ({ ...line, depth: (line.depth ?? 0) + 1 }));
}

export function union(branches: Line[][]): Line[] {
  return branches.flatMap((lines, index) => braced(index > 0 ? 'UNION' : '', lines));
}

export function withComments({ comments, path }: Atom, lines: Line[]): Line[] {
  if (!comments) return lines;
  const { above, beside } = comments;
  const own = Math.max(
    0,
    lines.findIndex(({ text }) => text.startsWith(printPath(path))),
  );
  const annotated = lines.map((line, index) => (beside && index === own ? { ...line, comment: beside } : line));
  return [...above.map((comment) => ({ text: '', comment })), ...annotated];
}

export function asWritten({ subject, path, object, isFilter }: Atom): Line {
  return isFilter ? { text: printPath(path) } : { subject: subject.text, text: `${printPath(path)} ${object.text}` };
}

export function withoutComments(lines: Line[]): Line[] {
  return lines.filter(({ text }) => text).map((line) => ({ ...line, comment: undefined }));
}

/** Ends triple patterns with `.`, or with `;` where the next one has the same subject. */
function punctuate(lines: Line[]): Line[] {
  const continues = (line?: Line, next?: Line): boolean =>
    line?.subject !== undefined && line.subject === next?.subject && line.depth === next.depth;
  return lines.map((line, index) => {
    if (line.subject === undefined) return line;
    const { depth = 0, comment } = line;
    const text = `${line.text} ${continues(line, lines[index + 1]) ? ';' : '.'}`;
    if (continues(lines[index - 1], line)) return { text, depth: depth + 1, comment };
    return { text: `${line.subject} ${text}`, depth, comment };
  });
}

/** Fits new text into the query, in the query's own indentation and line ends. */
export class Layout {
  readonly newline: string;
  private readonly unit: string;
  private readonly isOneLine: boolean;
  private readonly lineStarts: number[];

  constructor(private readonly source: Source) {
    this.lineStarts = [0, ...Array.from(source.text.matchAll(/[\r\n]/g), ({ index }) => index + 1)];
    const gaps = source.gaps({ start: 0, end: source.text.length });
    this.isOneLine = !gaps.some(({ text }) => /[\r\n]/.test(text));
    this.newline = this.isOneLine ? ' ' : (/\r\n?|\n/.exec(source.text)?.[0] ?? '\n');
    this.unit = '  ';
    for (const gap of gaps) {
      const inner = /[\r\n]([ \t]+)$/.exec(gap.text)?.[1] ?? '';
      const outer = this.indentAt(gap.start);
      if (source.text[gap.start - 1] !== '{' || inner.length <= outer.length) continue;
      this.unit = inner.slice(outer.length);
      break;
    }
  }

  /** The indentation of the line that holds the offset. */
  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.source.text.slice(this.lineStart(offset), offset))?.[0] ?? '';
  }

  /** Whether the span lies in one of several lines. */
  isInOneLine({ start, end }: Span): boolean {
    return !this.isOneLine && this.lineStart(end) <= start;
  }

  /** Hands the comments and blank lines inside a span to the patterns that they stand by. */
  attachComments(span: Span, atoms: Atom[]): void {
    for (const gap of this.source.gaps(span)) {
      const [sameLine, ...below] = gap.text
        .split(/\r\n?|\n/)
        .slice(0, -1)
        .map((line) => line.trim());
      const before = atoms.findLast((atom) => atom.offset < gap.start)?.comments;
      const after = atoms.find((atom) => atom.offset >= gap.end)?.comments ?? before ?? atoms[0].comments;
      if (sameLine && before && !before.beside) before.beside = sameLine;
      else if (sameLine) below.unshift(sameLine);
      after?.above.push(...below);
    }
  }

  replace(span: Span, lines: Line[]): Edit {
    const printed = punctuate(lines);
    if (this.isOneLine) return { ...span, text: printed.map((line) => line.text).join(' ') };
    const { tokens } = this.source;
    const [previous, next] = [tokens[this.source.indexAt(span.start) - 1], tokens[this.source.indexAt(span.end)]];
    const sharesLine = (start: number, end: number): boolean => !/[\r\n]/.test(this.source.slice({ start, end }));
    const outer = this.indentAt(span.start);
    const isTall = printed.length > 1 || printed[0].comment !== undefined;
    const isInline = this.opensGroup(span.start);
    const indent = isInline ? outer + this.unit : outer;
    const rows = printed.map(({ text, depth = 0, comment }) => {
      const row = [text, comment].filter(Boolean).join(' ');
      return row && indent + this.unit.repeat(depth) + row;
    });
    const edit = { ...span, text: rows.join(this.newline).trimStart() };
    if (isTall && sharesLine(previous.end, span.start)) {
      Object.assign(edit, { start: previous.end, text: this.newline + indent + edit.text });
    }
    const closes = isTall && isInline && next.text === '}' && sharesLine(span.end, next.start);
    if (closes) Object.assign(edit, { end: next.start, text: edit.text + this.newline + outer });
    else if (printed.at(-1)?.comment && sharesLine(span.end, next.start)) edit.text += this.newline + indent;
    return edit;
  }

  /** Takes the span's line too, if nothing else is on it. */
  remove(span: Span): Edit {
    const before = /(\r\n?|\n)[ \t]*$/.exec(
      this.source.text.slice(Math.max(0, this.lineStart(span.start) - 2), span.start),
    );
    const endsLine = /^[ \t]*[\r\n]/.test(this.source.text.slice(span.end, span.end + 80));
    return { start: span.start - (before && endsLine ? before[0].length : 0), end: span.end, text: '' };
  }

  private lineStart(offset: number): number {
    const { lineStarts } = this;
    return lineStarts[firstWhere(lineStarts.length, (line) => lineStarts[line] > offset) - 1];
  }

  /** Whether the group around the offset opens on the same line. */
  private opensGroup(offset: number): boolean {
    const { source } = this;
    let depth = 0;
    for (const { text } of source.tokens.slice(source.indexAt(this.lineStart(offset)), source.indexAt(offset))) {
      depth = Math.max(0, depth + Number(text === '{') - Number(text === '}'));
    }
    return depth > 0;
  }
}
