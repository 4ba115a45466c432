import { DEFAULT_NAMESPACE } from '../base/vocabulary';
import { DEFAULT_DETECT_OPTIONS, type DetectOptions, type Strategy } from '../detect/options';

export const SETTINGS_SECTION = 'rdfFactorizer';

/** Described in docs/settings.md. */
export interface Settings extends DetectOptions {
  strategy: Strategy;
  namespace: string;
  /** In triples. */
  minimumSaving: number;
  hints: {
    diagnostics: boolean;
    inlayHints: boolean;
    codeLens: boolean;
    inherited: boolean;
    statusBar: boolean;
  };
  languageBasics: boolean;
  /** In megabytes. */
  maxFileSize: number;
}

export const DEFAULT_SETTINGS: Settings = {
  ...DEFAULT_DETECT_OPTIONS,
  strategy: 'best',
  namespace: DEFAULT_NAMESPACE,
  minimumSaving: 1,
  hints: { diagnostics: true, inlayHints: true, codeLens: true, inherited: true, statusBar: true },
  languageBasics: true,
  maxFileSize: 50,
};
