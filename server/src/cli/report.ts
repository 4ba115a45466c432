import { counted, excerpt, formatCount } from '../base/words';
import { type Notice, percentSaved, type Report, withPercentSaved } from '../engine';
import { describeNotice } from './planning';
import { LISTED, type Tally } from './tally';

export interface FileReport extends Report<number | null> {
  path: string;
}

export type ClassReport = FileReport['classes'][number];

export type Sizes = Pick<FileReport, 'triplesBefore' | 'triplesAfter' | 'bytesBefore' | 'bytesAfter'>;

/** The JSON report comes in pieces, since its files may be too many to hold: one of these for each, then `jsonEnd`. */
export function jsonOfFile({ classes, ...file }: FileReport, isFirst: boolean): string {
  const json = JSON.stringify({ ...withPercentSaved(file), classes: classes.map(withPercentSaved) }, undefined, 2);
  return `${isFirst ? '{\n  "files": [' : ','}\n    ${json.replaceAll('\n', '\n    ')}`;
}

export function jsonEnd({ failed, total, classes }: Tally): string {
  return `\n  ],${JSON.stringify({ failed, total: withPercentSaved(total), classes }, undefined, 2).slice(1)}\n`;
}

/** With a section for each file. */
export function reportAsText(files: FileReport[], tally: Tally): string {
  const sections = files.map((file) => [headline(file), ...classTable(file.classes), ...noticeLines(file)]);
  if (files.length > 1)
    sections.push(bestClasses(tally), fileTable('File', [...files, { path: 'Total', ...tally.total }]));
  return joined([...sections, ...omissions(tally, 'Not analyzed', Infinity)]);
}

/** The total, and the files and classes that save most. Its length does not depend on the number of files. */
export function summaryOf(title: string, tally: Tally, whatFailedAre: string): string {
  const { total, bestFiles } = tally;
  const changes = [
    ...changeLine(total.triplesBefore, total.triplesAfter, 'triple'),
    ...changeLine(total.bytesBefore, total.bytesAfter, 'byte'),
  ];
  const notices = [...tally.notices.values()]
    .filter(({ notice }) => isForReport(notice))
    .map(({ notice, path, files }) => {
      const others = files > 1 ? ` (likewise ${counted(files - 1, 'more file')})` : '';
      return `${path}${others}: ${describeNotice(notice)}`;
    });
  return joined([
    [title, ...(tally.files > 0 ? changes : [])],
    bestFiles.length > 0 ? fileTable('Files that save most', bestFiles) : [],
    bestClasses(tally),
    notices,
    ...omissions(tally, whatFailedAre, LISTED),
  ]);
}

export function describeSizes({ triplesBefore, triplesAfter, bytesBefore, bytesAfter }: Sizes): string {
  const bytes = bytesBefore === null || bytesAfter === null ? [] : [describeChange(bytesBefore, bytesAfter, 'byte')];
  return [describeChange(triplesBefore, triplesAfter, 'triple'), ...bytes].join(', ');
}

/** "18,720 → 11,292 triples (39.7% fewer)" */
export function describeChange(before: number, after: number, unit: string): string {
  if (before === after) return `${counted(before, unit)} (unchanged)`;
  return `${formatCount(before)} → ${counted(after, unit)} (${percent(Math.abs(percentSaved(before, after)))} ${after < before ? 'fewer' : 'more'})`;
}

function headline(file: FileReport): string {
  if (file.classes.length === 0)
    return `${file.path}: ${counted(file.triplesBefore, 'triple')}, nothing worth factorizing`;
  return [
    file.path,
    ...changeLine(file.triplesBefore, file.triplesAfter, 'triple'),
    ...changeLine(file.nodesBefore, file.nodesAfter, 'node'),
    ...changeLine(file.bytesBefore, file.bytesAfter, 'byte'),
    '',
  ].join('\n');
}

function changeLine(before: number | null, after: number | null, unit: string): string[] {
  return before === null || after === null ? [] : [`  ${describeChange(before, after, unit)}`];
}

function noticeLines({ notices = [] }: FileReport): string[] {
  return notices.filter(isForReport).map((notice) => `  ${describeNotice(notice)}`);
}

/** That one goes to standard error. */
function isForReport({ code }: Notice): boolean {
  return code !== 'cut-short';
}

function fileTable(title: string, files: (Sizes & { path: string })[]): string[] {
  const rows = files.map(({ path, triplesBefore, triplesAfter, bytesBefore, bytesAfter }) => [
    path,
    ...[triplesBefore, triplesAfter, triplesBefore - triplesAfter].map(formatCount),
    percent(percentSaved(triplesBefore, triplesAfter)),
    bytesBefore === null || bytesAfter === null ? '-' : percent(percentSaved(bytesBefore, bytesAfter)),
  ]);
  return table([[title, 'Triples', 'After', 'Saved', 'Saved %', 'Bytes saved %'], ...rows], [0]);
}

function bestClasses({ classes }: Tally): string[] {
  if (classes.length === 0) return [];
  const listed = classes.slice(0, LISTED);
  // Files can give one prefix to different namespaces.
  const isAmbiguous = (name: string): boolean => listed.filter((other) => other.name === name).length > 1;
  const rows = listed.map(({ class: iri, name, files, members, surrogates, saved }) => [
    isAmbiguous(name) ? excerpt(`<${iri}>`, 200) : shortName(name),
    ...[files, members, surrogates, saved].map(formatCount),
  ]);
  return table([['Classes that save most', 'Files', 'Members', 'Surrogates', 'Triples saved'], ...rows], [0]);
}

function omissions({ failed, lacksBytes }: Tally, whatFailedAre: string, most: number): string[][] {
  const names = [
    ...failed.slice(0, most),
    ...(failed.length > most ? [`and ${formatCount(failed.length - most)} more`] : []),
  ];
  return [
    failed.length > 0 ? [`${whatFailedAre}, and not counted above:`, ...names.map((name) => `  ${name}`)] : [],
    lacksBytes ? ['The bytes of large files are measured only with --bytes.'] : [],
  ];
}

function joined(sections: string[][]): string {
  const texts = sections.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'));
  return `${texts.join('\n\n')}\n`;
}

/** The end of an IRI tells classes apart. */
function shortName(name: string): string {
  return excerpt(name.length > 50 ? `…${name.slice(-49)}` : name, 50);
}

function classTable(classes: ClassReport[]): string[] {
  if (classes.length === 0) return [];
  const hasFormula = classes.some(({ formula1 }) => formula1 !== null);
  const header = ['Class', 'Instances', 'Members', 'Surrogates', 'Triples saved', ...(hasFormula ? ['Formula 1'] : [])];
  const rows = classes.map(({ name, instances, members, surrogates, saved, formula1 }) => [
    shortName(name),
    ...[instances, members, surrogates, saved].map(formatCount),
    ...(hasFormula ? [formula1 === null ? '-' : formatCount(formula1)] : []),
  ]);
  return table([header, ...rows], [0]).map((line) => `  ${line}`);
}

function percent(value: number): string {
  return `${value.toFixed(value !== 0 && Math.abs(value) < 0.1 ? 2 : 1)}%`;
}

function table(rows: string[][], leftAligned: number[]): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  return rows.map((row) =>
    row
      .map((cell, column) =>
        leftAligned.includes(column) ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
      )
      .join('  '),
  );
}
