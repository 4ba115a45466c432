// Seeded data in the shape of LinkedSensorData. Each reading is an observation (five triples and an
// edge from its station) and a measurement (three triples); the instants of time are shared.
import { closeSync, openSync, writeSync } from 'node:fs';

export const SENSOR_PREFIXES = {
  om: 'http://example.org/ssw/ont/sensor-observation.owl#',
  weather: 'http://example.org/ssw/ont/weather.owl#',
  obs: 'http://example.org/ssw/',
  time: 'http://www.w3.org/2006/time#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
};

export interface SensorDataOptions {
  /** About as many as this; never fewer. */
  triples: number;
  format: 'ntriples' | 'turtle';
  seed?: number;
  /** For N-Triples: scatter each subject's triples through the file. */
  shuffled?: boolean;
}

export const PHENOMENA = [
  { name: 'AirTemperature', unit: 'fahrenheit', mean: 60, spread: 40, step: 0.1 },
  { name: 'RelativeHumidity', unit: 'percent', mean: 55, spread: 45, step: 1 },
  { name: 'WindSpeed', unit: 'milesPerHour', mean: 20, spread: 20, step: 1 },
  { name: 'WindDirection', unit: 'degrees', mean: 180, spread: 180, step: 1 },
  { name: 'Pressure', unit: 'inches', mean: 29, spread: 3, step: 0.01 },
  { name: 'Visibility', unit: 'miles', mean: 5, spread: 5, step: 0.25 },
  { name: 'Precipitation', unit: 'centimeters', mean: 2, spread: 2, step: 0.01 },
];

const TRIPLES_PER_READING = 9;
/** Each station reports every phenomenon this often: a day, every five minutes. */
const INSTANTS = 288;
const CHUNK_LENGTH = 1 << 16;

type Triple = [subject: string, predicate: string, object: string];

/** A number from 0 to 1 that depends on its arguments alone, so readings can be made in any order. */
export function noise(seed: number, index: number): number {
  let hash = Math.imul(Math.imul(seed, 0x9e3779b1) + index, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  hash = Math.imul(hash ^ (hash >>> 16), 0x27d4eb2f);
  return ((hash ^ (hash >>> 15)) >>> 0) / 2 ** 32;
}

function clock(instant: number, separator: string): string {
  return [Math.floor(instant / 12), (instant % 12) * 5, 0].map((part) => String(part).padStart(2, '0')).join(separator);
}

function instantTriples(instant: number): Triple[] {
  const subject = `obs:Instant_2004_8_8_${clock(instant, '_')}`;
  return [
    [subject, 'a', 'time:Instant'],
    [subject, 'time:inXSDDateTime', `"2004-08-08T${clock(instant, ':')}Z"^^xsd:dateTime`],
  ];
}

function readingTriples(reading: number, seed: number): Triple[] {
  const { name, unit, mean, spread, step } = PHENOMENA[reading % PHENOMENA.length];
  const time = `2004_8_8_${clock(Math.floor(reading / PHENOMENA.length) % INSTANTS, '_')}`;
  const station = `S${String(Math.floor(reading / PHENOMENA.length / INSTANTS)).padStart(4, '0')}`;
  const value = mean + spread * (noise(seed, 2 * reading) - noise(seed, 2 * reading + 1));
  const observation = `obs:Observation_${name}_${station}_${time}`;
  const measurement = `obs:MeasureData_${name}_${station}_${time}`;
  return [
    [observation, 'a', `weather:${name}Observation`],
    [observation, 'om:observedProperty', `weather:_${name}`],
    [observation, 'om:procedure', `obs:System_${station}`],
    [observation, 'om:result', measurement],
    [observation, 'om:samplingTime', `obs:Instant_${time}`],
    [measurement, 'a', 'om:MeasureData'],
    [measurement, 'om:floatValue', `"${(Math.round(value / step) * step).toFixed(2)}"^^xsd:float`],
    [measurement, 'om:uom', `weather:${unit}`],
    [`obs:System_${station}`, 'om:generatedObservation', observation],
  ];
}

function inFull(term: string): string {
  if (term === 'a') return '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
  const start = term.startsWith('"') ? term.indexOf('^^') + 2 : 0;
  const colon = term.indexOf(':', start);
  return `${term.slice(0, start)}<${SENSOR_PREFIXES[term.slice(start, colon) as keyof typeof SENSOR_PREFIXES]}${term.slice(colon + 1)}>`;
}

function asLines(triples: Triple[]): string {
  return triples.map((triple) => `${triple.map(inFull).join(' ')} .\n`).join('');
}

function asTurtle(triples: Triple[]): string {
  return triples
    .map(([subject, predicate, object], index) => {
      const lead = triples[index - 1]?.[0] === subject ? '   ' : `\n${subject}`;
      return `${lead} ${predicate} ${object} ${triples[index + 1]?.[0] === subject ? ';' : '.'}\n`;
    })
    .join('');
}

/** The text, in pieces. */
export function* sensorData({ triples, format, seed = 1, shuffled = false }: SensorDataOptions): Generator<string> {
  const write = format === 'turtle' ? asTurtle : asLines;
  const readings = Math.ceil(triples / TRIPLES_PER_READING);
  let chunk =
    format === 'turtle'
      ? Object.entries(SENSOR_PREFIXES)
          .map(([prefix, iri]) => `@prefix ${prefix}: <${iri}> .\n`)
          .join('')
      : '';
  for (let instant = 0; instant < Math.min(INSTANTS, readings / PHENOMENA.length); instant++)
    chunk += write(instantTriples(instant));
  const order = shuffled ? permutation(readings * TRIPLES_PER_READING, seed) : undefined;
  for (let index = 0; index < (order?.length ?? readings); index++) {
    chunk += write(
      order
        ? [readingTriples(Math.floor(order[index] / TRIPLES_PER_READING), seed)[order[index] % TRIPLES_PER_READING]]
        : readingTriples(index, seed),
    );
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

export function sensorText(options: SensorDataOptions): string {
  return [...sensorData(options)].join('');
}

export function writeSensorData(file: string, options: SensorDataOptions): void {
  const descriptor = openSync(file, 'w');
  for (const chunk of sensorData(options)) writeSync(descriptor, chunk);
  closeSync(descriptor);
}

function permutation(length: number, seed: number): Int32Array {
  const order = new Int32Array(length);
  for (let index = 0; index < length; index++) {
    const other = Math.floor(noise(seed + 1, index) * (index + 1));
    order[index] = order[other];
    order[other] = index;
  }
  return order;
}
