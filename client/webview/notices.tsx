import type { VNode } from 'preact';
import type { Savings } from '../../server/src/lsp/protocol';
import { counted, describeEffect, describeRemedy, settingIn } from '../src/shared/words';
import { CommandButton } from './buttons';

interface Props {
  savings: Savings;
  keepInvalid: boolean;
  onKeepInvalid: (keepInvalid: boolean) => void;
}

function SyntaxErrors({ savings: { syntaxErrors, invalidStatements }, keepInvalid, onKeepInvalid }: Props): VNode {
  const canKeep = invalidStatements !== undefined;
  return (
    <div class="notice error">
      <p role="alert">
        The file has {counted(syntaxErrors, 'syntax error')}
        {canKeep
          ? '. The figures cover the valid statements.'
          : ', so it cannot be rewritten. The figures cover what could be read.'}{' '}
        <CommandButton command="showProblems" link>
          Show problems
        </CommandButton>
      </p>
      {canKeep && (
        <div class="checklist">
          <label>
            <input type="checkbox" checked={keepInvalid} onChange={() => onKeepInvalid(!keepInvalid)} />
            Keep {counted(invalidStatements, 'invalid statement')} unchanged, and allow rewriting the rest
          </label>
        </div>
      )}
    </div>
  );
}

export function Notices(props: Props): VNode {
  const { syntaxErrors, notices, total, queries } = props.savings;
  return (
    <>
      {syntaxErrors > 0 && <SyntaxErrors {...props} />}
      {total.bytes && total.bytes.after > total.bytes.before && (
        <p class="notice">
          The file would have fewer triples but more bytes: the links are longer than what they replace.
        </p>
      )}
      {queries && (
        <p class="notice">
          Factorizing all {describeEffect(queries)}. {describeRemedy(queries)}
        </p>
      )}
      {notices.map((notice) => (
        <p class="notice" key={notice}>
          {notice}{' '}
          {settingIn(notice) && (
            <CommandButton command="openSettings" link>
              Open settings
            </CommandButton>
          )}
        </p>
      ))}
    </>
  );
}
