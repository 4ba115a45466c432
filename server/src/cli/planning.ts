import { isMainThread } from 'node:worker_threads';
import { excerpt } from '../base/words';
import {
  type Choice,
  type Graph,
  measureBytes,
  type Notice,
  type Options,
  type Planned,
  Planner,
  planOnce,
  reportOn,
  unknownIgnoredNames,
} from '../engine';
import { fitChoice } from '../engine/fitting';
import type { Assistance } from '../engine/solver';
import { tell } from './failure';
import type { Loaded } from './load';
import type { DetectFlags } from './options';
import type { FileReport } from './report';
import { hireSolverThread } from './scan/solver-thread';

/** Something that the flags name and one of many files does not have. It is said only if none has it. */
export interface Lack {
  message: string;
  isError: boolean;
}

const GIVE_NAME = "Give a full IRI, or a name with one of the files' prefixes.";

/** The plan that the flags ask for. */
export function planFor({ input, graph, perform }: Loaded, flags: DetectFlags): Promise<Planned> {
  const options = optionsOf(graph, flags);
  for (const name of unknownIgnoredNames(graph, options))
    tell(`${input.name}: warning: The file has no ${quoted(name)} to ignore.`);
  return perform(planOnce(graph, options, { classes: flags.class, properties: flags.properties }));
}

/** The plan for what the file has of all that the flags name. */
export async function planAmongMany(
  { graph, perform }: Loaded,
  flags: DetectFlags,
): Promise<{ planned: Planned; lacks: Lack[] }> {
  const options = optionsOf(graph, flags);
  const { choice, lacks } = choiceAmongMany(graph, flags);
  const planned = await perform(Planner.plan(graph, options, choice));
  for (const name of unknownIgnoredNames(graph, options))
    lacks.push({ message: `warning: No file has ${quoted(name)} to ignore.`, isError: false });
  if (flags.properties && planned.plan.groups.length === 0 && graph.surrogates.length === 0) {
    const instance = `instance ${flags.class ? 'of that class ' : ''}that may be factorized`;
    const message = `No ${instance} has each of ${excerpt(flags.properties.join(', '), 200)} exactly once.`;
    lacks.push({ message, isError: true });
  }
  return { planned, lacks };
}

export function choiceAmongMany(
  graph: Graph,
  flags: Pick<DetectFlags, 'class' | 'properties'>,
): { choice: Choice; lacks: Lack[] } {
  const fitted = fitChoice(graph, { classes: flags.class, properties: flags.properties });
  const missing = [
    ...fitted.missingClasses.map((name) => `class ${quoted(name)}`),
    ...fitted.missingProperties.map((name) => `property ${quoted(name)}`),
  ];
  const lacks = missing.map((what) => ({ message: `No file has the ${what}. ${GIVE_NAME}`, isError: true }));
  return { choice: fitted.choice, lacks };
}

export async function reportOnFile(
  { file, input, perform }: Loaded,
  planned: Planned,
  measuresAnySize?: boolean,
): Promise<FileReport> {
  const measuring = { before: input.text.byteLength, isRequested: measuresAnySize, sizeOf: input.text.encoding.sizeOf };
  return { path: file, ...(await perform(reportOn(planned, await perform(measureBytes(planned, measuring))))) };
}

/** With the flag that it calls for. */
export function describeNotice({ message, option }: Notice): string {
  return option ? `${message} Give --${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}.` : message;
}

function optionsOf(graph: Graph, flags: DetectFlags): Options & Assistance {
  return {
    // In the threads of a job, the other cores are busy.
    hireAssistant: isMainThread ? hireSolverThread : undefined,
    strategy: flags.strategy,
    namespace: graph.namespace,
    incoming: flags.incoming ?? false,
    includeSchema: flags.includeSchema ?? false,
    untyped: flags.untyped ?? false,
    ignoredClasses: flags.ignoreClass ?? [],
    ignoredProperties: flags.ignoreProperty ?? [],
  };
}

function quoted(name: string): string {
  return `"${excerpt(name, 200)}"`;
}
