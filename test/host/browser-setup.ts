import { ensureChromium } from './chromium';
import { ensureHost } from './install';
import { scratchFolder } from './scratch';
import { packageExtension } from './vsix';

/** Does the slow, shared work once for all of test/browser. The workers inherit the environment. */
export default function setup() {
  ensureHost();
  ensureChromium();
  process.env.RDF_FACTORIZER_VSIX ||= packageExtension(scratchFolder());
}
