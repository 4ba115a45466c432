// Node knows nothing of ACLs and extended attributes. GNU cp does.
import { closeSync, fchownSync, openSync, realpathSync, type Stats } from 'node:fs';
import type { Socket } from 'node:net';

/** "all" brings a security context if there is one; naming the others makes their loss an error. */
const CP_FLAGS = ['--attributes-only', '--preserve=all', '--no-preserve=timestamps', '--preserve=mode,xattr'];
/** Any shell can name the descriptors from 3 to 9. */
const SHELL_DESCRIPTORS = [3, 4, 5, 6, 7, 8, 9];

/** So many files that ask at once take a single run of cp. */
export const COPIED_TOGETHER = SHELL_DESCRIPTORS.length;

/** Between two of our descriptors. */
interface Copy {
  from: number;
  to: number;
  /** Undefined if the shell is gone. */
  settle(isCopied: boolean | undefined): void;
}

let copies = 0;
let shell: CopyingShell | undefined;

/** Returns whether owner, group, mode, ACL and extended attributes all arrived. The descriptor must stay open until then. */
export async function copyAttributes(file: string, { uid, gid }: Stats, descriptor: number): Promise<boolean> {
  if (process.platform !== 'linux') return false;
  try {
    fchownSync(descriptor, uid, gid);
    if (++copies === 2) shell = new CopyingShell();
    return (await shell?.copy(file, descriptor)) ?? copyDirectly(file, descriptor);
  } catch {
    return false;
  }
}

function copyDirectly(file: string, descriptor: number): boolean {
  // Not imported, since that would slow every start.
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const stdio = ['ignore', 'ignore', 'ignore', descriptor] as const;
  return spawnSync('cp', [...CP_FLAGS, file, '/proc/self/fd/3'], { stdio: [...stdio] }).status === 0;
}

/** Starting a program from a process of our size costs more than a small file's whole rewrite. From a shell it does not. */
class CopyingShell {
  private readonly requests: Socket;
  private readonly answers: Socket;
  private readonly gathered: Copy[] = [];
  private readonly sent: Copy[][] = [];
  private hasEnded = false;

  constructor() {
    const { spawn } = process.getBuiltinModule('node:child_process');
    const { createInterface } = process.getBuiltinModule('node:readline');
    const child = spawn('/bin/sh', ['-s', realpathSync('/proc/self/fd')], { stdio: ['pipe', 'pipe', 'ignore'] });
    child.on('error', () => this.end());
    this.requests = (child.stdin as Socket).on('error', () => undefined);
    this.answers = child.stdout as Socket;
    createInterface(this.answers)
      .on('line', (status) => this.receive(status === '0'))
      .on('close', () => this.end());
    for (const handle of [child, this.requests, this.answers]) handle.unref();
    // $1 is the folder of our descriptors, which some systems hide from other processes.
    this.requests.write('test -e "$1/0" && cd -P /proc/self/fd || exit\n');
  }

  /** Undefined if the shell is gone. */
  async copy(file: string, to: number): Promise<boolean | undefined> {
    const from = openSync(file, 'r');
    const isCopied = await new Promise<boolean | undefined>((settle) => {
      if (this.gathered.push({ from, to, settle }) === 1) setImmediate(() => this.sendGathered());
    });
    closeSync(from);
    return isCopied;
  }

  private sendGathered(): void {
    while (this.gathered.length > 0) this.send(this.gathered.splice(0, COPIED_TOGETHER));
  }

  /**
   * cp takes several files only if each keeps its name in another folder. So cp gets the old files as its descriptors,
   * and the shell the new ones under the same numbers, in the folder of descriptors that it stands in.
   */
  private send(copies: Copy[]): void {
    if (this.hasEnded) return copies.forEach(({ settle }) => settle(undefined));
    const numbers = SHELL_DESCRIPTORS.slice(0, copies.length);
    const opening = (end: 'from' | 'to'): string =>
      copies.map((copy, at) => `${numbers[at]}<"$1/${copy[end]}"`).join(' ');
    const sources = numbers.map((number) => `/proc/self/fd/${number}`).join(' ');
    this.sent.push(copies);
    this.answers.ref();
    this.requests.write(
      `{ (exec cp ${CP_FLAGS.join(' ')} ${sources} . ${opening('from')}); echo $?; } ${opening('to')} || exit\n`,
    );
  }

  private receive(areCopied: boolean): void {
    const copies = this.sent.shift() ?? [];
    for (const copy of copies) {
      // The status does not tell which of several has failed.
      if (areCopied || copies.length === 1) copy.settle(areCopied);
      else this.send([copy]);
    }
    if (this.sent.length === 0) this.answers.unref();
  }

  private end(): void {
    this.hasEnded = true;
    for (const { settle } of this.sent.splice(0).flat()) settle(undefined);
  }
}
