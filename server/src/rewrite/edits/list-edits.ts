import type { Edit } from '../../base/text';
import type { ParsedDocument } from '../../syntax/document';
import type { Scope } from '../../syntax/terms/scope';
import { Fate, type Patch } from '../patch';
import type { Composer } from '../style/composer';

// No term holds a semicolon, so a search for one finds the end of a pair.
const NAME = String.raw`(?:[^\s"'<>;,()[\]{}|~#\\]+|<[^<>; ]*>)`;
// Repetitions are bounded, because the regular expression engine needs stack for each.
const STRING = String.raw`"[^"\\;]*(?:\\.[^"\\;]*){0,100}"(?:@[\w-]+|\^\^${NAME})?`;
const PAIR = `${NAME} (?:${NAME}|${STRING})`;
const SPACE = String.raw`(?:\r?\n[ \t]*| )`;
const STATEMENT = new RegExp(
  String.raw`^([ \t\r\n]*${NAME}${SPACE})${PAIR}(?:( ?;${SPACE})${PAIR}(?:\2${PAIR}){0,200})? ?\.[\r\n]$`,
);
const LONGEST_STATEMENT = 1 << 14;

/**
 * A way past tokens and layouts for a statement of Turtle or TriG that is a subject and its pairs, evenly spaced and
 * parted by semicolons. It writes what `editStatement` would, several times quicker, and gives undefined for all else.
 * A property test holds it to that.
 */
export class ListEditor {
  constructor(
    private readonly document: ParsedDocument,
    private readonly patch: Patch,
    private readonly composer: Composer,
  ) {}

  /** An edit for each stretch of pairs that change. */
  edit(statement: number): Edit[] | undefined {
    const { document, patch } = this;
    const { start: origin, end } = document.extentOf(statement);
    if (end - origin > LONGEST_STATEMENT || end >= document.text.length) return undefined;
    const text = document.text.slice(origin, end + 1);
    const match = STATEMENT.exec(text);
    if (!match) return undefined;
    const joint = match[2] as string | undefined;
    const scope = this.composer.scopeFor({ scope: document.scopeOf(statement) });
    const { start: first, end: beyond } = document.triplesOf(statement);
    const edits: Edit[] = [];
    let stretch: Edit | undefined;
    for (let triple = first, from = match[1].length; triple < beyond; triple++) {
      const sign = triple + 1 < beyond ? text.indexOf(';', from) : text.length - 2;
      const to = text[sign - 1] === ' ' ? sign - 1 : sign;
      const fate = patch.fates[triple];
      if (fate === Fate.Kept) stretch = undefined;
      else {
        if (!stretch) edits.push((stretch = { start: origin + from, end: 0, text: '' }));
        stretch.end = origin + to;
        const pairs = fate === Fate.Replaced ? this.replacement(triple, text.slice(from, to), joint, scope) : '';
        if (pairs === undefined) return undefined;
        if (pairs !== '') stretch.text = stretch.text === '' ? pairs : stretch.text + joint + pairs;
      }
      from = to + (joint?.length ?? 0);
    }
    // What goes without a replacement takes a semicolon with it.
    for (const edit of edits) {
      if (edit.text !== '') continue;
      if (!joint || (edit === stretch && edit.start === origin + match[1].length)) return undefined;
      if (edit === stretch) edit.start -= joint.length;
      else edit.end += joint.length;
    }
    return edits;
  }

  /** @param joint Undefined if the statement has only one pair. */
  private replacement(triple: number, own: string, joint: string | undefined, scope: Scope): string | undefined {
    const pairs = this.patch.replacementOf(triple);
    const predicate = this.document.triples.predicates.data[triple];
    const between = joint ?? (pairs.length > 1 ? this.composer.evenSemicolonOf(pairs[0].model) : '');
    if (between === undefined) return undefined;
    let text = '';
    for (let at = 0; at < pairs.length; at++) {
      const pair = pairs[at];
      // Objects of one predicate may call for commas.
      if (at > 0 && pair.predicate === pairs[at - 1].predicate) return undefined;
      if (pair.predicate === predicate && (pair.model !== triple || !joint)) return undefined;
      let spelled = own;
      if (pair.model !== triple) {
        const { verb, gap = ' ', object, lineEnd } = this.composer.speller.pair(pair, scope);
        if (gap !== ' ' || lineEnd) return undefined;
        spelled = `${verb} ${object}`;
      }
      text = at === 0 ? spelled : text + between + spelled;
    }
    return text;
  }
}
