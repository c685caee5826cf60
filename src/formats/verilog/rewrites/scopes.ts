// Which declaration each name stands for. A rewrite that went by spelling alone would also catch a local of that name.
import { afterGroup, bracketsAt, nextOutside, openBracket, positionsOf, splitOutside, type Token } from "../tokens.js";
import { declarationAt, DIRECTIONS, has, PARAMETERS, type Declaration, type Variable } from "./declarations.js";
import { argumentsAt, instancesAt, type Argument, type Instance } from "./instances.js";
import { endOf, isRoutine, procedures, statementAt, walk } from "./statements.js";

export interface Scope {
  /** The keyword that opens it; empty for the scope outside all others. */
  readonly kind: string;
  readonly start: number;
  end: number;
  readonly parent?: Scope;
  readonly names: Map<string, Entity>;
  readonly isAutomatic: boolean;
  /** Of a module, a function or a task, in order. */
  readonly ports: Entity[];
}

/** Whatever has a name. */
export interface Entity {
  readonly name: string;
  readonly scope: Scope;
  /** The indices of its name where it is declared, and where it is used. */
  readonly places: number[];
  readonly uses: number[];
  /** A port may be declared up to three times: in the list, with its direction, and as a variable. */
  readonly declarations: { readonly declaration: Declaration; readonly variable: Variable }[];
  direction?: string;
  isConstant?: boolean;
  /** Of a function or a task. */
  body?: Scope;
}

const OPENERS = new Set(["module", "macromodule", "interface", "package", "function", "task", "begin"]);
const CLOSERS = new Set(["endmodule", "endinterface", "endpackage", "endfunction", "endtask", "end"]);
const BEFORE_ITEM = /^([;:)]|begin|else|generate|default|end(case|generate|module|interface|package|function|task)?)$/;
export const ASSIGNMENT = /^(<<<?|>>>?|[-+*/%&|^])?=$/;

const analysed = new WeakMap<readonly Token[], Scopes>();

export function scopesOf(tokens: readonly Token[]): Scopes {
  if (!analysed.has(tokens)) analysed.set(tokens, new Scopes(tokens));
  return analysed.get(tokens)!;
}

export class Scopes {
  readonly outermost: Scope;
  readonly modules = new Map<string | undefined, Scope>();
  readonly packages: Scope[] = [];
  readonly entities: Entity[] = [];
  readonly instances: Instance[] = [];
  /** By the index of their first token. */
  readonly declarations = new Map<number, Declaration>();
  readonly #scopeAt: Scope[] = [];
  /** The indices of the names that are declared there, or belong to another namespace. */
  readonly #notUses = new Set<number>();
  readonly #moduleNames: ReadonlySet<string>;
  readonly #statementStarts = new Set<number>();
  readonly #pins = new Map<number, [Instance, number]>();

  constructor(readonly tokens: readonly Token[]) {
    this.#moduleNames = new Set(positionsOf(tokens, "module").map((at) => tokens[at + 1].text));
    const isProcedural = new Uint8Array(tokens.length);
    for (const procedure of procedures(tokens)) {
      isProcedural.fill(1, procedure.start, endOf(procedure));
      walk(procedure, ({ start }) => this.#statementStarts.add(start));
    }
    this.outermost = { kind: "", start: 0, end: tokens.length, names: new Map(), isAutomatic: false, ports: [] };
    let [scope, busyUntil] = [this.outermost, 0];
    tokens.forEach(({ text, name }, at) => {
      while (at >= scope.end) scope = scope.parent!;
      const isPortType = text === "interface" && /^[(,]$/.test(tokens[at - 1]?.text);
      if ((OPENERS.has(text) && !isPortType) || (text === "for" && tokens[at + 1].text === "("))
        scope = this.#open(at, scope);
      else if (CLOSERS.has(text) && scope.parent) scope.end = at + 1;
      else if (name && at >= busyUntil && (isProcedural[at] ? this.#statementStarts.has(at) : this.#startsItem(at)))
        busyUntil = this.#takeItem(at, scope, isProcedural[at] === 1);
      this.#scopeAt.push(scope);
    });
    tokens.forEach((_, at) => this.entityAt(at)?.uses.push(at));
  }

  scopeAt(at: number): Scope {
    return this.#scopeAt[at];
  }

  /** Whether the name at `at` is looked up in the scopes around it. */
  isUse(at: number): boolean {
    const { tokens } = this;
    if (tokens[at].name === undefined || this.#notUses.has(at)) return false;
    return tokens[at - 1]?.text !== "." && tokens[at - 1]?.text !== "::" && tokens[at + 1].text !== "::";
  }

  /** What the name that is used at `at` stands for. */
  entityAt(at: number): Entity | undefined {
    return this.isUse(at) ? lookUp(this.#scopeAt[at], this.tokens[at].name!) : undefined;
  }

  /** Whether the tokens from `start` to `end` name nothing but constants, functions and `except`. */
  isConstant(start: number, end: number, except?: Entity): boolean {
    return this.tokens.slice(start, end).every((_, offset) => {
      const entity = this.entityAt(start + offset);
      return !entity || entity === except || entity.isConstant === true || entity.body !== undefined;
    });
  }

  /** The port of its module that a pin goes to, if the module is among the tokens. */
  portOf(instance: Instance, index: number): Entity | undefined {
    return portFor(this.modules.get(this.tokens[instance.type].name), instance.pins, index);
  }

  /** Whether the variable at `at`, or a part of it, is assigned there, or goes to an output of a module or a task. */
  isWritten(at: number): boolean {
    const { tokens } = this;
    let [start, end] = [at, bracketsAt(tokens, at + 1).end];
    while (tokens[end].text === "." && tokens[end + 1].name) end = bracketsAt(tokens, end + 2).end;
    const isListed = (): boolean => /^[({,]$/.test(tokens[start - 1].text) && /^[)},]$/.test(tokens[end].text);
    while (isListed() && tokens[openBracket(tokens, start)]?.text === "{")
      end = afterGroup(tokens, (start = openBracket(tokens, start)));
    const [before, after] = [tokens[start - 1].text, tokens[end].text];
    if (ASSIGNMENT.test(after) || (after === "<=" && this.#statementStarts.has(start))) return true;
    if (/^(\+\+|--)$/.test(after)) return /^[;),]$/.test(tokens[end + 1].text);
    if (/^(\+\+|--)$/.test(before)) return this.#statementStarts.has(start - 1) || tokens[start - 2].text === ";";
    if (!isListed()) return false;

    const pin = this.#pins.get(start);
    if (pin) return this.portOf(...pin)?.direction !== "input";
    let open = openBracket(tokens, start);
    if (tokens[open - 2]?.text === ".") open = openBracket(tokens, open);
    const routine = open > 0 && tokens[open].text === "(" ? this.entityAt(open - 1)?.body : undefined;
    if (!routine) return false;
    const list = argumentsAt(tokens, open);
    const index = list.findIndex((argument) => argument.start === start);
    return index >= 0 && portFor(routine, list, index)?.direction !== "input";
  }

  #startsItem(at: number): boolean {
    const isAfterLabel = this.tokens[at - 2]?.text === ":" && this.tokens[at - 3]?.text === "begin";
    const isAfterDirective = this.tokens[at - 2]?.text === "`default_nettype";
    if (this.#notUses.has(at)) return false;
    return at === 0 || isAfterLabel || isAfterDirective || BEFORE_ITEM.test(this.tokens[at - 1].text);
  }

  #open(start: number, parent: Scope): Scope {
    const { tokens } = this;
    const kind = tokens[start].text;
    const lifetime = /^(automatic|static)$/.exec(tokens[start + 1].text)?.[0];
    const isAutomatic = lifetime && kind !== "begin" ? lifetime === "automatic" : parent.isAutomatic;
    const end = kind === "for" ? endOf(statementAt(tokens, start)) : parent.end;
    const scope: Scope = { kind, start, end, parent, names: new Map(), isAutomatic, ports: [] };
    if (kind === "begin") {
      if (tokens[start + 1].text === ":" && tokens[start + 2].name) this.#declare(start + 2, parent);
    } else if (kind === "for") {
      const declaration = declarationAt(tokens, start + 2, true);
      if (declaration?.type.length) this.#record(declaration, scope);
    } else if (isRoutine(scope)) {
      const open = nextOutside(tokens, start, "(", ";");
      this.#declare(open - 1, parent).body = scope;
      if (tokens[open].text === "(") this.#takeList(open, scope, true);
    } else {
      let at = start + (lifetime ? 2 : 1);
      this.#notUses.add(at);
      if (kind === "package") this.packages.push(scope);
      else this.modules.set(tokens[at].name, scope);
      for (at++; tokens[at]?.text === "import";) at = nextOutside(tokens, at, ";") + 1;
      if (tokens[at]?.text === "#" && tokens[at + 1].text === "(") at = this.#takeList(at + 1, scope, false);
      if (tokens[at]?.text === "(") this.#takeList(at, scope, true);
    }
    return scope;
  }

  /** Declares the ports or the parameters in the brackets at `open`, and returns the index after them. */
  #takeList(open: number, scope: Scope, arePorts: boolean): number {
    const end = afterGroup(this.tokens, open);
    let direction = "input";
    for (let at = open + 1; at < end; at++) {
      const declaration = declarationAt(this.tokens, at, true);
      if (DIRECTIONS.includes(this.tokens[at].text)) direction = this.tokens[at].text;
      for (const entity of declaration ? this.#record(declaration, scope) : []) {
        if (!arePorts) entity.isConstant = true;
        else if (!scope.ports.includes(entity)) scope.ports.push(Object.assign(entity, { direction }));
      }
      at = declaration?.end ?? nextOutside(this.tokens, at, ",", ")");
    }
    return end;
  }

  /** Records the declaration or the instances that start at `at`, and returns the index after them. */
  #takeItem(at: number, scope: Scope, isProcedural: boolean): number {
    if (/^(assign|defparam)$/.test(this.tokens[at].text)) return nextOutside(this.tokens, at, ";");
    const declaration = declarationAt(this.tokens, at, false);
    if (declaration) {
      const direction = DIRECTIONS.find((word) => has(declaration, word));
      for (const entity of this.#record(declaration, scope)) {
        if (direction && !entity.direction) scope.ports.push(entity);
        entity.direction = direction ?? entity.direction;
      }
      return declaration.end;
    }
    const instances = isProcedural ? [] : instancesAt(this.tokens, at, this.#moduleNames);
    for (const instance of instances) {
      this.instances.push(instance);
      this.#notUses.add(at);
      if (instance.name) this.#declare(instance.start, scope);
      instance.pins.forEach(({ start }, index) => this.#pins.set(start, [instance, index]));
    }
    return instances.at(-1)?.pins.at(-1)?.end ?? at;
  }

  #record(declaration: Declaration, scope: Scope): Entity[] {
    const { start, type, variables } = declaration;
    this.declarations.set(start, declaration);
    // The members of an enum belong to the scope around it, and those of a struct do not.
    type.forEach(({ text, name }, offset) => {
      if (name && /^[,;]$/.test(type[bracketsAt(type, offset + 1).end]?.text)) this.#notUses.add(start + offset);
      if (text !== "enum") return;
      const open = nextOutside(type, offset, "{");
      let at = start + open + 1;
      for (const member of splitOutside(type.slice(open + 1, afterGroup(type, open) - 1), ",")) {
        if (member[0]?.name) this.#declare(at, scope).isConstant = true;
        at += member.length + 1;
      }
    });
    return variables.map((variable) => {
      const entity = this.#declare(variable.at, scope);
      entity.declarations.push({ declaration, variable });
      entity.isConstant ||= has(declaration, ...PARAMETERS, "genvar", "typedef");
      return entity;
    });
  }

  #declare(at: number, scope: Scope): Entity {
    const name = this.tokens[at].name ?? "";
    if (!scope.names.has(name))
      scope.names.set(
        name,
        this.entities[this.entities.push({ name, scope, places: [], uses: [], declarations: [] }) - 1],
      );
    const entity = scope.names.get(name)!;
    entity.places.push(at);
    this.#notUses.add(at);
    return entity;
  }
}

export function lookUp(innermost: Scope, name: string): Entity | undefined {
  let scope: Scope | undefined = innermost;
  while (scope && !scope.names.has(name)) scope = scope.parent;
  return scope?.names.get(name);
}

/** The scope and those around it, from the inside out. */
export const chainOf = (scope: Scope | undefined): Scope[] => (scope ? [scope, ...chainOf(scope.parent)] : []);

function portFor(scope: Scope | undefined, list: readonly Argument[], index: number): Entity | undefined {
  const { port } = list[index];
  return port === undefined ? scope?.ports[index] : scope?.names.get(port);
}
