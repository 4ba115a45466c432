import type { Session } from './session';

/** Where a letter is typed: at the end of a match. */
export interface Sites {
  /** In a value that no other instance has, so that the graph changes and the savings do not. */
  unique: RegExp;
  /** In a value that is shared. */
  shared: RegExp;
}

/** To the syntax diagnostics of all keystrokes, and to the savings by what a keystroke changed. */
export type KeystrokeTimes = Record<'syntax' | 'layout' | 'unchanged' | 'changed', number[]>;

export const QUDT_SITES = { unique: /rdfs:label "[^"]+/g, shared: /qudt:applicableSystem sou:\w+/g };

/** Spread over the text and from its end, so that typing at one does not move the next. None is used twice. */
export function sitesOf(within: Session | string, pattern: RegExp, count: number): number[] {
  const text = typeof within === 'string' ? within : within.document.getText();
  const all = Array.from(text.matchAll(pattern), (match) => match.index + match[0].length);
  return Array.from({ length: count }, (_, index) => all[Math.floor((all.length * (count - index - 0.5)) / count)]);
}

/** Each keystroke is counted by what it did, not by what it was meant to do. */
export async function typing(session: Session, sites: Sites, saved: number, count: number): Promise<KeystrokeTimes> {
  const times: KeystrokeTimes = { syntax: [], layout: [], unchanged: [], changed: [] };
  for (const [pattern, text] of [
    [/ \.$/gm, ' '],
    [sites.unique, 'x'],
    [sites.shared, 'x'],
  ] as const) {
    for (const offset of sitesOf(session, pattern, count)) {
      const reaction = session.type(offset, text);
      times.syntax.push(await reaction.diagnostics);
      const status = await reaction.savings;
      times[text === ' ' ? 'layout' : status.saved === saved ? 'unchanged' : 'changed'].push(status.milliseconds);
      saved = status.saved;
    }
  }
  return times;
}
