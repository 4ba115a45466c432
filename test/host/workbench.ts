import { launchChromium } from './chromium';
import { type ServerOptions, startCodeServer } from './code-server';

export interface WorkbenchOptions extends ServerOptions {
  viewport?: { width: number; height: number };
}

export type Workbench = Awaited<ReturnType<typeof startWorkbench>>;

/** code-server, and a blank page in a browser that is logged in to it. */
export async function startWorkbench({ viewport = { width: 1280, height: 800 }, ...options }: WorkbenchOptions) {
  const server = await startCodeServer(options);
  const browser = await launchChromium().catch((error) => {
    server.stop();
    throw error;
  });
  const stop = () => browser.close().finally(server.stop);
  try {
    const context = await browser.newContext({ viewport, locale: 'en-US' });
    await context.request.post(`${server.origin}/login`, { form: { password: server.password }, maxRedirects: 0 });
    const page = await context.newPage();
    if (process.env.VSCODE_HOST_VERBOSE) {
      page.on('console', (message) => console.error('[page]', message.text()));
      page.on('pageerror', (error) => console.error('[page]', error));
    }
    return { server, page, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
