import { ConfigurationTarget, type Uri, workspace } from 'vscode';
import { SETTINGS_SECTION } from '../../../server/src/lsp/settings';

const KEY = 'ignoredClasses';

/** Lists replace each other across levels, so the class joins the list that is in effect, at a level that takes effect. */
export async function ignoreClass(uri: Uri, iri: string): Promise<void> {
  const settings = workspace.getConfiguration(SETTINGS_SECTION, uri);
  const ignored = settings.get<string[]>(KEY, []);
  if (ignored.includes(iri)) return;
  const levels = settings.inspect(KEY);
  const inProject = workspace.getWorkspaceFolder(uri) && workspace.fs.isWritableFileSystem(uri.scheme) !== false;
  let target = inProject || levels?.workspaceValue ? ConfigurationTarget.Workspace : ConfigurationTarget.Global;
  if (workspace.workspaceFile && levels?.workspaceFolderValue) target = ConfigurationTarget.WorkspaceFolder;
  await settings.update(KEY, [...ignored, iri], target);
}
