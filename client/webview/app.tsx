import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Report } from '../src/shared/panel-messages';
import { settingIn } from '../src/shared/words';
import { CommandButton } from './buttons';
import { FileSavings, selectionKey } from './file-savings';
import { listen, remember, send } from './host';

function Message({
  title,
  role,
  children,
}: {
  title: string;
  role: 'status' | 'alert';
  children: ComponentChildren;
}): VNode {
  return (
    <div class="message" role={role}>
      <h1>{title}</h1>
      {children}
    </div>
  );
}

function Content({ report }: { report: Report | undefined }): VNode {
  if (!report) {
    return (
      <Message title="No RDF file is open" role="status">
        <p>Open a Turtle, TriG, N-Triples or N-Quads file to see what factorizing it would save.</p>
        <CommandButton command="openExample">Open an example</CommandButton>
      </Message>
    );
  }
  const { answer, name, failed } = report;
  if (!answer) {
    return (
      <Message title={`Analyzing ${name}…`} role="status">
        <p>Looking for property/object pairs that instances have in common.</p>
      </Message>
    );
  }
  if (!('refused' in answer)) return <FileSavings key={report.uri} report={report} savings={answer} />;
  const namesSetting = settingIn(answer.refused) !== undefined;
  return (
    <Message title={`${name} was not analyzed`} role="alert">
      <p>{answer.refused}</p>
      <div class="buttons">
        {failed && <CommandButton command="restartServer">Restart server</CommandButton>}
        {failed && <CommandButton command="showOutput">Show output</CommandButton>}
        {namesSetting && <CommandButton command="openSettings">Open settings</CommandButton>}
      </div>
    </Message>
  );
}

export function App(): VNode | null {
  const [received, setReceived] = useState<{ report: Report | undefined }>();
  useEffect(() => {
    send({ type: 'ready' });
    return listen((message) => {
      if (message.type === 'report') setReceived(message);
      if (message.type === 'ping') send({ type: 'pong' });
      if (message.type === 'select') remember(selectionKey(message.uri), message.class);
    });
  }, []);
  useEffect(() => void window.scrollTo(0, 0), [received?.report?.uri]);
  if (!received) return null;
  return (
    <>
      {received.report?.busy && <div class="progress" role="progressbar" aria-label="Analyzing" />}
      <Content report={received.report} />
    </>
  );
}
