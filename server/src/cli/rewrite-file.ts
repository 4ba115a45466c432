import { type Patch, signedLinksWarning } from '../engine';
import { type Format, formatOfFile } from '../syntax/format';
import { tell } from './failure';
import { type Destination, destinationInPlaceOf, destinationOf, requireNoAppending } from './io/destination';
import { Output } from './io/output';
import { type Loaded, withGraph } from './load';
import type { ReadFlags, WriteFlags } from './options';
import { describeSizes, type Sizes } from './report';
import { writeVerified } from './write-rewrite';

/** The formats that a text of each format is also valid in. */
const ALSO_VALID_AS: Record<Format, Format[]> = {
  ntriples: ['nquads', 'turtle', 'n3', 'trig'],
  turtle: ['n3', 'trig'],
  n3: ['turtle', 'trig'],
  trig: [],
  nquads: [],
};

export interface Rewriting {
  patch: Patch;
  /** Said in place of the figures if the patch changes nothing. */
  ifUnchanged: string;
  /** Runs when the result has passed its check, before it is put in place. */
  whenVerified?(): Promise<void>;
}

/** A verified result in a temporary file. It needs neither the graph nor the open input any more. */
export class StagedRewrite {
  private constructor(
    readonly sizes: Sizes,
    readonly isChanged: boolean,
    /** Undefined if the file is right as it is. */
    private readonly output: Output | undefined,
    private readonly requireUnchanged: () => void,
  ) {}

  static async of(loaded: Loaded, destination: Destination, patch: Patch): Promise<StagedRewrite> {
    const { input, graph } = loaded;
    const output = new Output(destination, input.text.encoding);
    const after = await writeVerified(loaded, patch, output).catch((error: unknown) => {
      output.close();
      throw error;
    });
    const isNeeded = after !== undefined || !destination.isInPlace;
    if (!isNeeded) output.close();
    const [triplesBefore, bytesBefore] = [graph.tripleCount, input.text.byteLength];
    const { triples: triplesAfter = triplesBefore, bytes: bytesAfter = bytesBefore } = after ?? {};
    const sizes = { triplesBefore, triplesAfter, bytesBefore, bytesAfter };
    return new StagedRewrite(sizes, after !== undefined, isNeeded ? output : undefined, input.requireUnchanged);
  }

  /** Puts the result in place, unless `first` fails. Either way the temporary file is gone afterwards. */
  async commit(first?: () => Promise<void>): Promise<void> {
    try {
      await first?.();
      await this.output?.commit(this.requireUnchanged);
    } finally {
      this.output?.close();
    }
  }
}

/** For a command that was given one file. */
export async function rewriteFile(
  file: string,
  flags: ReadFlags & WriteFlags,
  prepare: (loaded: Loaded) => Promise<Rewriting>,
): Promise<void> {
  const destination = flags.inPlace ? destinationInPlaceOf(file) : destinationOf(flags.output);
  requireNoAppending(destination, file);
  await withGraph(file, flags, async (loaded) => {
    warnOfExtension(flags.output, loaded.graph.document.format);
    const { patch, ifUnchanged, whenVerified } = await prepare(loaded);
    const staged = await StagedRewrite.of(loaded, destination, patch);
    await staged.commit(async () => {
      if (whenVerified) loaded.input.requireUnchanged();
      await whenVerified?.();
    });
    tell(`${loaded.input.name}: ${staged.isChanged ? describeSizes(staged.sizes) : ifUnchanged}`);
  });
}

export function warnOfSignedLinks({ input, graph }: Loaded): void {
  const warning = signedLinksWarning(graph);
  if (warning) tell(`${input.name}: warning: ${warning}`);
}

function warnOfExtension(file: string | undefined, format: Format): void {
  const implied = file && formatOfFile(file);
  if (implied && implied !== format && !ALSO_VALID_AS[format].includes(implied)) {
    tell(`${file}: warning: The output is ${format}, like the input, although this name suggests ${implied}.`);
  }
}
