// Finds where today's types would break a program that was written against a release.
//
// The compiler's own assignability will not do. It lets a method's parameter narrow and an optional
// member vanish, and it refuses a new value in a set of strings.
import ts from 'typescript';
import { type Exports, isOurs } from './declarations';

/** `out`: the package makes the value and the user reads it. `in`: the other way round. */
type Way = 'in' | 'out';
const reverse = (way: Way): Way => (way === 'in' ? 'out' : 'in');

/** A user only hands these back, and never makes one. So they may gain members, as classes may. */
const MADE_BY_THE_PACKAGE =
  /^((Flow|Interface|Neighbor|Path|Rpa|Rpf)View|ExtensionApi|LabPlan|Topology|(Verify)?Report)(_\d+)?$/;

/** A user only writes these, so a hook may gain an argument. */
const MADE_BY_THE_USER = /^(Handlers|PimObservers|PimAdvisers|(Any)?Extension)$/;
/** `Handlers` makes every one of their hooks optional. */
const LISTS_OF_HOOKS = /^(PimObservers|PimAdvisers)$/;

const { TypeFlags, SymbolFlags, ModifierFlags } = ts;
const UNRESOLVED = TypeFlags.Instantiable & ~TypeFlags.TypeParameter;
const partsOf = (type: ts.Type) => (type.isUnion() ? type.types : [type]);
const isObject = (type: ts.Type) => !!(type.flags & (TypeFlags.Object | TypeFlags.Intersection));
const isOptional = (member: ts.Symbol) => !!(member.flags & SymbolFlags.Optional);
const targetOf = (type: ts.Type) => (type as ts.TypeReference).target ?? type;
const has = ({ declarations = [] }: ts.Symbol, flags: ts.ModifierFlags) =>
  declarations.some((node) => ts.getCombinedModifierFlags(node) & flags);
const isReadonly = (member: ts.Symbol) =>
  has(member, ModifierFlags.Readonly) ||
  (member.flags & SymbolFlags.Accessor) === SymbolFlags.GetAccessor;

class Comparison {
  readonly breaks: string[] = [];

  constructor(
    private readonly checker: ts.TypeChecker,
    /** The pairs of types that have been compared, or are being. */
    private readonly seen = new Map<ts.Type, Record<Way, Set<ts.Type>>>(),
  ) {}

  exports(before: Exports, now: Exports | undefined, entry: string) {
    const { checker } = this;
    const meanings = [
      [SymbolFlags.Value, checker.getTypeOfSymbol],
      [SymbolFlags.Type, checker.getDeclaredTypeOfSymbol],
    ] as const;
    for (const [name, old] of before) {
      const [symbol, at] = [now?.get(name), `${entry} ${name}`];
      for (const [meaning, typeOf] of meanings) {
        if (!(old.flags & meaning) || old === symbol) continue;
        if (!symbol || !(symbol.flags & meaning)) this.fail(at, 'removed');
        else this.types(typeOf(old), typeOf(symbol), 'out', at);
      }
    }
  }

  private fail(at: string, what: string) {
    this.breaks.push(`${at}: ${what}`);
  }

  private retyped(old: ts.Type, now: ts.Type, at: string) {
    this.fail(at, `was ${this.checker.typeToString(old)}, is ${this.checker.typeToString(now)}`);
  }

  private types(old: ts.Type, now: ts.Type, way: Way, at: string): void {
    if (old === now) return;
    const isClass = !!(old.symbol?.flags & SymbolFlags.Class);
    if (isOurs(old.symbol) && (isClass || MADE_BY_THE_PACKAGE.test(old.symbol.name))) way = 'out';
    if (isOurs(old.symbol) && MADE_BY_THE_USER.test(old.symbol.name)) way = 'in';
    if (old.isUnion() || now.isUnion()) return this.unions(old, now, way, at);
    if (old.isTypeParameter() && now.isTypeParameter()) return;
    if (this.isUnresolved(old) || this.isUnresolved(now)) {
      if (this.definition(old) !== this.definition(now)) this.fail(at, 'its definition changed');
      return;
    }
    if (!isObject(old) || !isObject(now)) return this.assignable(old, now, way, at);

    const seen = this.seen.get(old) ?? { in: new Set(), out: new Set() };
    if (seen[way].has(now)) return;
    this.seen.set(old, seen);
    seen[way].add(now);
    if (old.isIntersection() && old.types.some((part) => this.isUnresolved(part))) {
      const [before, after] = [old, now].map((type) =>
        (type.isIntersection() ? type.types : []).filter((part) => this.isUnresolved(part)),
      );
      before.forEach((part, i) => this.types(part, after[i] ?? now, way, at));
    }
    if (this.isForeign(old)) this.foreign(old, now, way, at);
    else this.objects(old, now, way, at);
  }

  private assignable(old: ts.Type, now: ts.Type, way: Way, at: string) {
    const [from, to] = way === 'out' ? [now, old] : [old, now];
    if (!this.checker.isTypeAssignableTo(from, to)) this.retyped(old, now, at);
  }

  /** A type that waits for its type arguments has no members to compare. */
  private isUnresolved(type: ts.Type) {
    const isMapped = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
    const isEmpty = () => type.getProperties().length === 0 && !type.getStringIndexType();
    return !!(type.flags & UNRESOLVED || (type.flags & TypeFlags.Object && isMapped && isEmpty()));
  }

  /** Its text, and that of each alias which it uses. */
  private definition(type: ts.Type) {
    const { checker } = this;
    const aliases = new Set<ts.Node>(
      isOurs(type.aliasSymbol) ? type.aliasSymbol!.declarations : [],
    );
    const follow = (node: ts.Node): void => {
      const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
      if (isOurs(symbol) && symbol!.flags & SymbolFlags.TypeAlias)
        aliases.add(symbol!.declarations![0]);
      node.forEachChild(follow);
    };
    for (const alias of aliases) follow(alias);
    const texts = Array.from(aliases, (node) => node.getText().replace(/^export /, ''));
    // API Extractor numbers the names that clash.
    return [checker.typeToString(type), ...texts].join().replace(/_\d+\b|\s/g, '');
  }

  /** The values that tell an object from the others in its union, as `type="hello"`. */
  private tagsOf(type: ts.Type) {
    return (isObject(type) && !this.isForeign(type) ? type.getProperties() : []).flatMap(
      (member) => {
        const value = this.checker.getTypeOfSymbol(member);
        return value.isLiteral() ? [`${member.name}=${value.value}`] : [];
      },
    );
  }

  /** Which of `parts` the old `part` has become. */
  private successor(part: ts.Type, parts: ts.Type[], way: Way) {
    if (parts.includes(part)) return part;
    if (!isObject(part) && !this.isUnresolved(part)) {
      const isWider = (other: ts.Type) => this.checker.isTypeAssignableTo(part, other);
      return parts.find((other) =>
        part.isTypeParameter() ? other.isTypeParameter() : isWider(other),
      );
    }
    const names = (type: ts.Type) => [
      ...type.getProperties().map(({ name }) => name),
      ...this.tagsOf(type),
    ];
    const own = new Set(names(part));
    const distance = (other: ts.Type) => {
      const theirs = names(other);
      return own.size + theirs.length - 2 * theirs.filter((name) => own.has(name)).length;
    };
    const near = parts
      .filter((other) => isObject(other) || this.isUnresolved(other))
      .sort((a, b) => distance(a) - distance(b));
    const equals = near.filter((other) => distance(other) === distance(near[0]));
    const fits = (other: ts.Type) => {
      const seen = Array.from(this.seen, ([type, sets]) => {
        return [type, { in: new Set(sets.in), out: new Set(sets.out) }] as const;
      });
      const trial = new Comparison(this.checker, new Map(seen));
      trial.types(part, other, way, '');
      return trial.breaks.length === 0;
    };
    return (equals.length > 1 && equals.find(fits)) || near[0];
  }

  private unions(old: ts.Type, now: ts.Type, way: Way, at: string) {
    if (way === 'out' && old.flags & (TypeFlags.Any | TypeFlags.Unknown)) return;
    if (way === 'in' && now.flags & (TypeFlags.Any | TypeFlags.Unknown)) return;
    const added = new Set(partsOf(now));
    let broken = false;
    for (const part of partsOf(old)) {
      const next = this.successor(part, partsOf(now), way);
      // A result may stop being absent, or become more exact.
      if (!next) broken ||= way === 'in' || part.isLiteral() || isObject(part);
      else this.types(part, next, way, at);
      added.delete(next!);
    }
    // A set of names or of tagged objects may grow. Any other new kind of result is a surprise.
    const isNamed = (part: ts.Type) => part.isLiteral() || this.tagsOf(part).length > 0;
    const isSet = old.isUnion() && old.types.some(isNamed);
    const isExpected = (part: ts.Type) =>
      (isSet && isNamed(part)) ||
      (isObject(part) && partsOf(old).filter(isObject).length > 1) ||
      this.checker.isTypeAssignableTo(part, old);
    if (broken || (way === 'out' && ![...added].every(isExpected))) this.retyped(old, now, at);
  }

  /** An array, or a class or interface of a dependency or the language. */
  private isForeign(type: ts.Type) {
    const isNominal = type.symbol?.flags & (SymbolFlags.Class | SymbolFlags.Interface);
    return this.checker.isTupleType(type) || (!!isNominal && !isOurs(type.symbol));
  }

  private foreign(old: ts.Type, now: ts.Type, way: Way, at: string) {
    const { checker } = this;
    const argumentsOf = (type: ts.Type) =>
      checker
        .getTypeArguments(type as ts.TypeReference)
        .slice(0, (targetOf(type) as ts.InterfaceType).typeParameters?.length ?? 0);
    const lists = [old, now].every(checker.isArrayType) || [old, now].every(checker.isTupleType);
    if (targetOf(old) !== targetOf(now) && !lists) return this.assignable(old, now, way, at);
    const [before, after] = [argumentsOf(old), argumentsOf(now)];
    const [from, to] = way === 'out' ? [now, old] : [old, now];
    const frozen = lists && to.getProperty('push') && !from.getProperty('push');
    // A listener need not take every argument of its event.
    const resized = way === 'in' ? after.length !== before.length : after.length < before.length;
    if (frozen || resized) return this.retyped(old, now, at);
    // ZodType<Output, Input, Internals>, whose last repeats the others.
    const isSchema = old.symbol?.name === 'ZodType';
    for (const [i, argument] of (isSchema ? before.slice(0, 2) : before).entries())
      this.types(argument, after[i], isSchema && i === 1 ? reverse(way) : way, `${at}[]`);
  }

  private objects(old: ts.Type, now: ts.Type, way: Way, at: string) {
    const { checker } = this;
    this.members(old, now, way, at);
    for (const { keyType, type } of checker.getIndexInfosOfType(old)) {
      const index = checker.getIndexInfosOfType(now).find((each) => each.keyType === keyType);
      if (index) this.types(type, index.type, way, `${at}[]`);
      else this.fail(`${at}[]`, 'removed');
    }
    for (const kind of [ts.SignatureKind.Call, ts.SignatureKind.Construct]) {
      const [before, after] = [old, now].map((type) => checker.getSignaturesOfType(type, kind));
      for (const signature of before) this.overloads(signature, after, way, at);
    }
    // The members of Error and EventEmitter are not ours, but the choice of base and events is.
    const basesOf = (type: ts.Type) => targetOf(type).getBaseTypes() ?? [];
    for (const base of basesOf(old).filter(
      (each) => each.symbol?.flags & SymbolFlags.Class || this.isForeign(each),
    )) {
      if (isOurs(base.symbol)) continue;
      const next = basesOf(now).find((each) => targetOf(each) === targetOf(base));
      this.types(base, next ?? now, way, at);
    }
  }

  private members(old: ts.Type, now: ts.Type, way: Way, at: string) {
    const { checker } = this;
    const membersOf = (type: ts.Type) =>
      new Map(
        checker
          .getPropertiesOfType(type)
          .filter(
            (member) => isOurs(member) || (!member.declarations && member.name !== 'prototype'),
          )
          .filter((m) => has(m, ModifierFlags.Abstract) || !has(m, ModifierFlags.Protected))
          .map((member) => [member.name.replace(/^__(@\w+)@\d+$/, '$1'), member]),
      );
    const [before, after] = [membersOf(old), membersOf(now)];
    for (const [name, member] of before) {
      const [next, place] = [after.get(name), `${at}.${name}`];
      if (!next) {
        this.fail(place, 'removed');
        continue;
      }
      const [from, to] = way === 'out' ? [next, member] : [member, next];
      if (isOptional(from) && !isOptional(to)) {
        this.fail(place, way === 'out' ? 'now optional' : 'now required');
        continue;
      }
      if (way === 'out' && isReadonly(next) && !isReadonly(member))
        this.fail(place, 'now readonly');
      this.types(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(next), way, place);
    }
    if (LISTS_OF_HOOKS.test(old.symbol?.name)) return;
    for (const [name, member] of after) {
      const isOwed = way === 'in' ? !isOptional(member) : has(member, ModifierFlags.Abstract);
      if (isOwed && !before.has(name)) this.fail(`${at}.${name}`, 'added, and required');
    }
  }

  /** One of today's overloads must serve the callers of an old one. */
  private overloads(old: ts.Signature, now: readonly ts.Signature[], way: Way, at: string) {
    if (now.length === 0) return this.fail(at, 'can no longer be called');
    const trials = now.map((signature) => {
      const trial = new Comparison(this.checker, now.length > 1 ? undefined : this.seen);
      trial.signatures(old, signature, way, at);
      return trial.breaks;
    });
    this.breaks.push(...trials.sort((a, b) => a.length - b.length)[0]);
  }

  private signatures(old: ts.Signature, now: ts.Signature, way: Way, at: string) {
    const { checker } = this;
    const nodeOf = (parameter: ts.Symbol) => parameter.valueDeclaration as ts.ParameterDeclaration;
    const isRest = (parameter: ts.Symbol) => !!nodeOf(parameter).dotDotDotToken;
    const isNeeded = (parameter: ts.Symbol | undefined) =>
      !!parameter && !isRest(parameter) && !nodeOf(parameter).questionToken;
    for (const [i, parameter] of (old.typeParameters ?? []).entries()) {
      const [before, after] = [parameter, now.typeParameters?.[i]].map(
        (each) => each?.getConstraint() ?? checker.getUnknownType(),
      );
      this.types(before, after, reverse(way), `${at}<${parameter.symbol.name}>`);
    }
    for (let i = 0; i < Math.max(old.parameters.length, now.parameters.length); i++) {
      const [before, after] = [old.parameters[i], now.parameters[i]];
      const place = `${at}(${(before ?? after).name})`;
      // A user's callback may ignore a new argument, but a user's call cannot supply one.
      if (way === 'out' && isNeeded(after) && !isNeeded(before))
        this.fail(place, before ? 'now required' : 'added, and required');
      else if (before && !after) this.fail(place, 'removed');
      else if (before)
        this.types(
          checker.getTypeOfSymbol(before),
          checker.getTypeOfSymbol(after),
          reverse(way),
          place,
        );
    }
    const [before, after] = [old.getReturnType(), now.getReturnType()];
    if (!((way === 'out' ? before : after).flags & TypeFlags.Void))
      this.types(before, after, way, `${at}()`);
  }
}

/** One line for each break. */
export function breaksBetween(
  checker: ts.TypeChecker,
  release: Record<string, Exports>,
  now: Record<string, Exports>,
) {
  const comparison = new Comparison(checker);
  for (const [entry, exports] of Object.entries(release))
    comparison.exports(exports, now[entry], entry);
  return [...new Set(comparison.breaks)];
}
