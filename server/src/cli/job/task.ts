// The work on one of many files. It runs in any thread, so all that goes in and comes out is plain data.
import path from 'node:path';
import type { Progress } from '../../base/work';
import { CUT_SHORT_NOTICE, expansionInSteps, factorization, mappingOf, type Patch, reportOn } from '../../engine';
import { EXIT_BAD_INPUT, EXIT_FAULT, Failure, MemoryRefusal } from '../failure';
import { destinationInPlaceOf, destinationOf } from '../io/destination';
import { listener } from '../listener';
import { type Loaded, withGraph } from '../load';
import type { DetectFlags, ReadFlags } from '../options';
import { choiceAmongMany, type Lack, planAmongMany, reportOnFile } from '../planning';
import type { FileReport, Sizes } from '../report';
import { StagedRewrite, warnOfSignedLinks } from '../rewrite-file';
import { makeFolder } from './targets';

export type Task =
  | { command: 'analyze'; flags: ReadFlags & DetectFlags & { bytes?: boolean } }
  | { command: 'factorize'; flags: ReadFlags & DetectFlags & { mapping?: string } }
  | { command: 'expand'; flags: ReadFlags & Pick<DetectFlags, 'class'> };

type FlagsOf<Command> = Extract<Task, { command: Command }>['flags'];

export interface Item {
  path: string;
  /** For a rewrite that is not in place. */
  output?: string;
}

export interface Result {
  sizes: Sizes;
  /** Not of `expand`. */
  report?: FileReport;
  lacks: Lack[];
  isChanged?: boolean;
  /** Was read only in part. */
  hasErrors?: boolean;
  /** Lines of `--mapping`. */
  mapping?: Uint8Array[];
}

export interface Outcome {
  messages: string[];
  /** Undefined if the file failed. */
  result?: Result;
  exitCode?: number;
  /** It may succeed with no other file under way. */
  wasCrowded?: boolean;
}

/** What the thread does for the work on a file. */
export interface Host {
  showProgress(progress: Progress): void;
  /** Awaited when only the disk's part is left. */
  beforeCommit?(): Promise<void>;
}

type Prepared = Pick<Result, 'report' | 'lacks' | 'mapping'> & { patch: Patch };

const MAPPING_CHUNK_CHARACTERS = 1 << 16;

/** Never rejects: one bad file must not stop the others. */
export async function perform(task: Task, item: Item, { showProgress, beforeCommit }: Host): Promise<Outcome> {
  const messages: string[] = [];
  try {
    const result = await listener.run({ tell: (message) => messages.push(message), showProgress }, () =>
      resultOf(task, item, beforeCommit),
    );
    if (result.report?.cutShort) messages.push(`${item.path}: ${CUT_SHORT_NOTICE}`);
    return { messages, result, exitCode: result.hasErrors ? EXIT_BAD_INPUT : undefined };
  } catch (error) {
    if (!(error instanceof Failure)) {
      messages.push(`${item.path}: internal error\n${error instanceof Error ? error.stack : String(error)}`);
      return { messages, exitCode: EXIT_FAULT };
    }
    messages.push(error.message);
    const exitCode = error.isOurFault ? EXIT_FAULT : EXIT_BAD_INPUT;
    return { messages, exitCode, wasCrowded: error.cause instanceof MemoryRefusal };
  }
}

function resultOf({ command, flags }: Task, item: Item, beforeCommit: Host['beforeCommit']): Promise<Result> {
  switch (command) {
    case 'analyze':
      return withGraph(item.path, flags, (loaded) => analyze(loaded, flags), 'skip');
    case 'factorize':
      return rewriting(item, flags, (loaded) => factorize(loaded, flags), beforeCommit);
    case 'expand':
      return rewriting(item, flags, (loaded) => expand(loaded, flags), beforeCommit);
  }
}

async function analyze(loaded: Loaded, flags: FlagsOf<'analyze'>): Promise<Result> {
  const { planned, lacks } = await planAmongMany(loaded, flags);
  const report = await reportOnFile(loaded, planned, flags.bytes);
  return { sizes: report, report, lacks, hasErrors: loaded.hasErrors };
}

async function factorize(loaded: Loaded, flags: FlagsOf<'factorize'>): Promise<Prepared> {
  const { file, input, graph } = loaded;
  const { planned, lacks } = await planAmongMany(loaded, flags);
  const bytes = { before: input.text.byteLength, change: undefined };
  const report = { path: file, ...(await loaded.perform(reportOn(planned, bytes))) };
  const patch = await loaded.perform(factorization(planned));
  const mapping = flags.mapping === undefined ? undefined : mappingChunks(mappingOf(graph, patch), file);
  return { patch, report, lacks, mapping };
}

async function expand(loaded: Loaded, flags: FlagsOf<'expand'>): Promise<Prepared> {
  warnOfSignedLinks(loaded);
  const { choice, lacks } = choiceAmongMany(loaded.graph, flags);
  const patch = await loaded.perform(expansionInSteps(loaded.graph, choice));
  return { patch, lacks };
}

async function rewriting(
  { path: file, output }: Item,
  flags: ReadFlags,
  prepare: (loaded: Loaded) => Promise<Prepared>,
  beforeCommit: Host['beforeCommit'],
): Promise<Result> {
  const inPlace = output === undefined ? destinationInPlaceOf(file) : undefined;
  const { staged, isCommitted, ...found } = await withGraph(file, flags, async (loaded) => {
    if (output !== undefined) makeFolder(path.dirname(output));
    const destination = inPlace ?? destinationOf(output);
    const { patch, ...found } = await prepare(loaded);
    const staged = await StagedRewrite.of(loaded, destination, patch);
    // On leaving, `withGraph` says that the invalid statements were copied.
    if (loaded.hasErrors) await staged.commit();
    return { staged, isCommitted: loaded.hasErrors, ...found };
  });
  if (!isCommitted) await staged.commit(beforeCommit);
  return { sizes: staged.sizes, isChanged: staged.isChanged, ...found };
}

/** As bytes, which lie outside the heap and its limit. */
function mappingChunks(rows: Iterable<string[]>, file: string): Uint8Array[] {
  const cell = file.replace(/[\t\n\r]/g, (char) => JSON.stringify(char).slice(1, -1));
  const encoder = new TextEncoder();
  const chunks: Uint8Array[] = [];
  let text = '';
  for (const row of rows) {
    text += `${row.join('\t')}\t${cell}\n`;
    if (text.length < MAPPING_CHUNK_CHARACTERS) continue;
    chunks.push(encoder.encode(text));
    text = '';
  }
  return [...chunks, encoder.encode(text)];
}
