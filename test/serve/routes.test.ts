import { expect, it } from 'vitest';
import { Routes } from '../../server/src/engine/serving/routes';

const GLANCE = 100;

it('shares glances among long queries only while many are under way', async () => {
  const routes = new Routes();
  for (let run = 0; run < 2; run++) {
    routes.note('long', 'general', 150);
    routes.note('look-up', 'general', 2);
  }
  const chosen = () => ['long', 'look-up'].map((shape) => routes.choose(shape, GLANCE));
  expect(chosen()).toEqual(['general', 'general']);

  const failures: (() => void)[] = [];
  const work = () => new Promise((_, reject) => failures.push(reject));
  const crowd = [1, 2, 3].map(() => routes.underWay('long', work));
  expect(chosen()).toEqual(['checked', 'general']);

  for (const fail of failures) fail();
  await Promise.allSettled(crowd);
  expect(chosen()).toEqual(['general', 'general']);
});
