// The page's way to the extension.
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Refused } from '../../server/src/lsp/protocol';
import type { FromPage, Question, Questions, ToPage } from '../src/shared/panel-messages';

const host = acquireVsCodeApi<Record<string, unknown>>();

const MOST_REMEMBERED = 200;

export function send(message: FromPage): void {
  host.postMessage(message);
}

/** Returns what stops the listening. */
export function listen(receive: (message: ToPage) => void): () => void {
  const listener = ({ data }: MessageEvent<ToPage>): void => receive(data);
  addEventListener('message', listener);
  return () => removeEventListener('message', listener);
}

const remembered = new Map(Object.entries(host.getState() ?? {}));
const watchers = new Set<(key: string) => void>();

/** Keeps a choice of the user's through edits, changes of document, hiding and reloading. */
export function remember(key: string, value: unknown): void {
  remembered.delete(key);
  remembered.set(key, value);
  host.setState(Object.fromEntries([...remembered].slice(-MOST_REMEMBERED)));
  for (const watcher of watchers) watcher(key);
}

export function useRemembered<T>(key: string): [T | undefined, (value: T) => void] {
  const [, setChanges] = useState(0);
  useLayoutEffect(() => {
    const watcher = (changed: string): unknown => changed === key && setChanges((count) => count + 1);
    watchers.add(watcher);
    return () => watchers.delete(watcher);
  }, [key]);
  return [remembered.get(key) as T | undefined, (value) => remember(key, value)];
}

export interface Asked<Answer> {
  /** The latest answer, which is to an earlier question while `busy`. */
  answer?: Answer;
  refused?: string;
  busy: boolean;
}

let lastId = 0;

/** Asks whenever the question or the revision changes. Without `params`, there is nothing to ask. */
export function useAnswer<Kind extends keyof Questions>(
  kind: Kind,
  params: Questions[Kind]['params'] | undefined,
  revision: number,
): Asked<Questions[Kind]['answer']> {
  const key = JSON.stringify([params, revision]);
  const [latest, setLatest] = useState<{ key: string; answer: Questions[Kind]['answer'] | Refused }>();
  useEffect(() => {
    if (!params) return setLatest(undefined);
    const id = ++lastId;
    send({ type: 'ask', id, question: { kind, params } as Question });
    return listen(
      (message) => message.type === 'answer' && message.id === id && setLatest({ key, answer: message.answer }),
    );
  }, [key]);
  const busy = params !== undefined && latest?.key !== key;
  if (!params || !latest) return { busy };
  return 'refused' in latest.answer ? { refused: latest.answer.refused, busy } : { answer: latest.answer, busy };
}
