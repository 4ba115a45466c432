// The peer: n3 parses a file as a stream, and the triples are only counted.
import { createReadStream } from 'node:fs';
import { Parser } from 'n3';

const file = process.argv[2];
let count = 0;
new Parser({ format: file.endsWith('.nt') ? 'N-Triples' : 'Turtle' }).parse(createReadStream(file), (error, quad) => {
  if (error) throw error;
  if (quad) count++;
  else console.log(count);
});
