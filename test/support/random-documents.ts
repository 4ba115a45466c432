// Random graphs with much repetition, written in random styles. All choices are drawn from one
// array of numbers, so fast-check can shrink a failure to a small, plain document.
import fc from 'fast-check';

export interface RandomDocument {
  text: string;
  format: 'turtle' | 'trig' | 'ntriples' | 'nquads';
}

export const randomDocuments = fc
  .array(fc.noBias(fc.nat(999)), { maxLength: 2500, size: 'max' })
  .map((numbers) => new Writer(numbers).document());

/** Generated comments are numbered, and no other generated text looks like one. */
export const commentsOf = (text: string) => (text.match(/# note \d+ [^\r\n]*/g) ?? []).sort();

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const NAMESPACES = ['http://example.org/', 'http://example.org/other#'];
const PREFIXES = ['', 'ex', 'a', 'fsp', 'true', 'prefix', 'my-ns'];
const CLASSES = ['A', 'B', 'C', 'odd(ß)'];
const PREDICATES = ['p', 'q', 'r', 's', 't'];
const LINE_LITERALS = [
  '"x"',
  '"x"@en',
  `"1"^^<${XSD}integer>`,
  `"01"^^<${XSD}integer>`,
  '"x"@en--rtl',
  '"#\\"; . 😀"',
  `"x"^^<${XSD}string>`,
  '"\\u0078"',
];
const TURTLE_LITERALS = [...LINE_LITERALS, '1', '01', '1.0', 'true', "'x'", '"""x"""', "'''two\n  # lines'''"];

class Writer {
  private drawn = 0;
  private comments = 0;
  private text = '';
  private readonly prefixes = new Map<string, string>();
  private base = '';
  private readonly format: RandomDocument['format'];
  private readonly isLineBased: boolean;
  private readonly lineBreak: string;
  /** In a hundred gaps, how many are unusual. */
  private readonly mess: number;
  private readonly variety: number;

  constructor(private readonly numbers: number[]) {
    this.format = this.pick(['turtle', 'turtle', 'trig', 'ntriples', 'nquads'] as const);
    this.isLineBased = this.format.startsWith('n');
    this.lineBreak = this.pick(['\n', '\n', '\r\n', '\r']);
    this.mess = this.pick([0, 5, 30, 90]);
    this.variety = this.pick([1, 2, 3, 8]);
  }

  document(): RandomDocument {
    if (this.chance(10)) this.text += '\ufeff';
    if (!this.isLineBased) for (let count = this.below(4); count > 0; count--) this.directive();
    for (let count = 0; count < 16 && this.drawn < this.numbers.length; count++) {
      if (this.isLineBased) this.lines();
      else if (this.chance(8)) this.directive();
      else if (this.format === 'trig' && this.chance(40)) this.graph();
      else this.statement(true);
    }
    this.text += this.pick([this.lineBreak, '', ` ${this.comment()}`]);
    return { text: this.text, format: this.format };
  }

  private below(limit: number) {
    return (this.numbers[this.drawn++] ?? 0) % limit;
  }

  private chance(percent: number) {
    return this.below(100) >= 100 - percent;
  }

  private pick<T>(options: readonly T[], variety = options.length) {
    return options[this.below(Math.min(variety, options.length))];
  }

  private comment() {
    return `# note ${++this.comments} ; "it's" <x> .`;
  }

  private put(token: string, usualGap = ' ') {
    const { lineBreak } = this;
    const mayTouch = /^[<"'[\](),;~|]/.test(token)
      ? !/(["']|<|^)$/.test(this.text)
      : /[\s[(,;\])>]$/.test(this.text) && !/^[>|]/.test(token);
    const unusual = () =>
      this.pick([
        mayTouch || token === '.' ? '' : ' ',
        '\t',
        '   ',
        lineBreak,
        `${lineBreak}${lineBreak}  `,
        ` ${this.comment()}${lineBreak}  `,
        `${lineBreak}${this.comment()}${lineBreak}`,
      ]);
    this.text += (this.chance(this.mess) ? unusual() : this.text.length > 1 ? usualGap : '') + token;
  }

  private iri(local: string, namespace = NAMESPACES[0]) {
    const prefixes = [...this.prefixes].filter(([, iri]) => iri === namespace).map(([prefix]) => prefix);
    if (prefixes.length > 0 && !this.chance(15)) return `${this.pick(prefixes)}:${local.replace(/[()]/g, '\\$&')}`;
    return this.base === namespace && this.chance(50) ? `<${local}>` : `<${namespace}${local}>`;
  }

  private subject() {
    const name = `s${this.below(12)}`;
    return name === 's11' ? '_:n3-1' : name === 's10' ? '_:b1' : this.iri(name);
  }

  private simpleObject() {
    const kind = this.below(10);
    if (kind < 4) return this.iri(`o${this.below(this.variety)}`, this.pick(NAMESPACES, this.variety));
    if (kind < 7) return this.pick(this.isLineBased ? LINE_LITERALS : TURTLE_LITERALS, this.variety * 2);
    return kind < 9 || this.isLineBased ? this.subject() : this.pick(['<rel>', '<../rel>', '<>']);
  }

  private lines() {
    const subject = this.subject();
    const graph = this.format === 'nquads' ? this.pick(['', this.iri('g'), '_:g']) : '';
    for (let count = this.below(6); count >= 0; count--) {
      const pair = this.chance(35)
        ? [`<${RDF}type>`, this.iri(this.pick(CLASSES, this.variety))]
        : [this.iri(this.pick(PREDICATES, this.variety)), this.simpleObject()];
      if (this.text.length > 1) this.text += this.lineBreak;
      if (this.chance(this.mess / 3)) this.text += this.pick([this.comment(), '', '  ']) + this.lineBreak;
      const line = [subject, ...pair, graph, '.'].filter(Boolean).join(this.chance(this.mess) ? '\t' : ' ');
      this.text += this.chance(this.mess / 3) ? line.replace(/>\s/g, '>') : line;
      if (this.chance(this.mess / 3)) this.text += ` ${this.comment()}`;
    }
  }

  private directive() {
    const isSparql = this.chance(30);
    if (this.chance(15)) {
      this.put(isSparql ? 'BASE' : '@base', this.lineBreak);
      this.put(`<${(this.base = NAMESPACES[0])}>`);
    } else {
      const prefix = this.pick(PREFIXES);
      this.prefixes.set(prefix, this.pick([NAMESPACES[0], ...NAMESPACES]));
      this.put(isSparql ? 'PREFIX' : '@prefix', this.lineBreak);
      this.put(`${prefix}:`);
      this.put(`<${this.prefixes.get(prefix)}>`);
    }
    if (!isSparql) this.put('.');
  }

  private graph() {
    const label = this.pick([this.iri('g'), '', '_:g', '[]']);
    if (label && this.chance(30)) this.put('GRAPH', this.lineBreak);
    this.put(label || '{', this.lineBreak);
    if (label) this.put('{');
    for (let count = this.below(7); count > 0; count--) this.statement(count > 1 || this.chance(50));
    this.put('}', this.lineBreak);
  }

  private statement(hasDot: boolean) {
    const start = this.pick([this.lineBreak + this.lineBreak, this.lineBreak]);
    const kind = this.below(20);
    if (kind === 19) this.blank(1, start);
    else if (kind === 18) this.reified(start);
    else this.put(this.subject(), start);
    if (kind !== 19 || this.chance(50)) this.properties(1);
    if (hasDot) this.put('.');
  }

  private properties(depth: number) {
    const count = 1 + this.below(4);
    const typeAt = this.pick([0, 0, 0, 1, 9]);
    for (let at = 0; at < count; at++) {
      if (at > 0) this.put(';');
      if (at > 0 && this.chance(3)) this.put(';');
      const verb =
        at === typeAt
          ? this.pick(['a', 'a', this.iri('type', RDF)])
          : this.iri(this.chance(20) ? this.pick(PREDICATES) : PREDICATES[at]);
      this.put(verb, at > 0 ? this.lineBreak + '    '.repeat(depth) : ' ');
      for (let objects = this.pick([1, 1, 1, 2, 3]); objects > 0; objects--) {
        if (at === typeAt) this.put(this.iri(this.pick(CLASSES, this.variety)));
        else this.object(depth);
        if (depth < 3 && this.chance(3)) this.annotation(depth);
        if (objects > 1) this.put(',', '');
      }
    }
    if (this.chance(10)) this.put(';');
  }

  private object(depth: number) {
    const kind = depth < 3 ? this.below(40) : 0;
    if (kind < 33) {
      const [value, datatype] = this.simpleObject().split('^^');
      this.put(value);
      if (datatype) this.put(`^^${datatype}`, '');
    } else if (kind < 37) {
      this.blank(depth);
    } else if (kind === 37) {
      this.put('(');
      for (let count = this.below(3); count > 0; count--) this.object(depth + 1);
      this.put(')');
    } else if (kind === 38) {
      this.reified();
    } else {
      for (const token of ['<<(', this.subject(), this.iri('p'), this.iri('o0'), ')>>']) this.put(token);
    }
  }

  private blank(depth: number, gap = ' ') {
    this.put('[', gap);
    this.properties(depth + 1);
    this.put(']');
  }

  private reified(gap = ' ') {
    this.put('<<', gap);
    for (const token of [
      this.subject(),
      this.iri('p'),
      this.iri('o0'),
      ...(this.chance(50) ? ['~', this.subject()] : []),
      '>>',
    ])
      this.put(token);
  }

  private annotation(depth: number) {
    if (this.chance(50)) for (const token of ['~', this.subject()]) this.put(token);
    this.put('{|');
    this.properties(depth + 1);
    this.put('|}');
  }
}
