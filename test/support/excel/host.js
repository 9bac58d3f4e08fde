// The Excel end of Office.js: takes the runtime's batches, and carries them out strictly on a workbook in memory.
import { ExcelError, Sheet, parseBlock } from "./cells.js";
import { workbook } from "./objects.js";

const PAYLOAD_LIMIT = 5 * 2 ** 20;
const [REQUEST_TOO_LARGE, RESPONSE_TOO_LARGE] = [5103, 5104];
const [INSTANTIATE, LOAD, METHOD, SET, TRACE] = [1, 2, 3, 4, 5];
const [ROOT, BY_METHOD, BY_PROPERTY, BY_INDEX, BY_REFERENCE, NULL] = [1, 3, 4, 5, 6, 7];

/** The flags that Office.js sends with a batch. */
const [WRITES, UNDOABLE] = [1, 16];

const pascal = (name) => name[0].toUpperCase() + name.slice(1);

export class ExcelHost {
  sheets = [new Sheet("Sheet1")];
  names = [];
  protected = false;
  deleted = [];
  selection = { sheet: "Sheet1", row: 0, column: 0, rows: 1, columns: 1 };
  /** A range of more cells than this reads as null. */
  largestRead = 5_000_000;
  /** The user is in the middle of typing in a cell. */
  editing = false;
  /** From this batch on, another workbook is in front. */
  behindFrom = Infinity;
  /** Names can throw then too. */
  namesThrowBehind = true;
  /** What Ctrl+Z would take back, the latest last. */
  #undoStack = [];
  /** How many batches Office.js has flagged as writes. */
  writes = 0;
  /** `{ sheet, row, column }`: on the web, a write to a cell that is being edited is lost with no error. */
  beingEdited;
  precisionAsDisplayed = false;
  /** Not every Excel lists charts among a sheet's shapes. */
  chartsAreNoShapes = false;
  /** What Excel on the web has put in front of the user. */
  dialogs = [];
  /** `{ id, xml }`. */
  customXml = [];
  calculationMode = "Automatic";
  dates1904 = false;
  /** The workbook as Excel would save it. Excel on the web gives none. */
  file;
  /** The files that were opened as new workbooks. */
  created = [];
  seriesThrow = false;
  /** `{ sync, part }`: that batch fails after that share of its actions, which stay done. */
  failAt;
  syncs = 0;
  largestPayload = 0;
  /** Members that were asked for and are not modelled. A test must leave this empty. */
  unknown = [];
  onChanged = () => undefined;
  #references = new Map();
  #touched;

  /** Adds a sheet of the user's. Text stays text, but for error values and formulas. */
  addSheet(name, rows = [], at = { row: 0, column: 0 }) {
    const sheet = new Sheet(name);
    rows.forEach((cells, row) =>
      cells?.forEach((value, column) => {
        const entry = typeof value === "string" && !/^#/.test(value) ? `'${value}` : value;
        if (value !== undefined) sheet.enter(at.row + row, at.column + column, entry);
      }),
    );
    this.sheets.push(sheet);
    return sheet;
  }

  addTables(tables) {
    for (const [name, rows] of Object.entries(tables)) this.addSheet(name, rows);
    return this;
  }

  sheet(name) {
    return this.sheets.find((sheet) => sheet.name === name);
  }

  /** The user, or a co-author, types in a cell. */
  type(name, address, entry) {
    const { row, column } = parseBlock(address);
    const sheet = this.sheet(name);
    this.#undoStack.push({ sheet, row, column, before: sheet.cell(row, column) });
    sheet.enter(row, column, entry);
    return this.onChanged(sheet);
  }

  get canUndo() {
    return this.#undoStack.length > 0;
  }

  /** Takes back the user's last edit. The add-in's own undoable writes are not modelled. */
  undo() {
    const { sheet, row, column, before } = this.#undoStack.pop();
    sheet.cells[row][column] = before;
    return this.onChanged(sheet);
  }

  clearUndo() {
    this.#undoStack = [];
  }

  isBeingEdited(sheet, row, column) {
    const cell = this.beingEdited;
    return cell?.sheet === sheet.name && cell.row === row && cell.column === column;
  }

  /** For the members that work only in the workbook that is in front. */
  inFront(code = "GeneralException") {
    if (this.syncs >= this.behindFrom) throw new ExcelError(code);
  }

  changed(sheet) {
    this.#touched = sheet;
  }

  /** Returns the response as text, or the number of a transport error. */
  execute(text, flags) {
    if (!Number.isInteger(flags)) throw new Error("A batch came without its flags.");
    if (Buffer.byteLength(text) > PAYLOAD_LIMIT) return REQUEST_TOO_LARGE;
    if (flags & WRITES) this.writes++;
    if (flags & WRITES && !(flags & UNDOABLE)) this.clearUndo();
    const request = JSON.parse(text);
    const response = JSON.stringify(text.includes("NotifyActionHandlerReady") ? { Results: [] } : this.#batch(request));
    if (this.#touched) void this.onChanged(this.#touched);
    this.#touched = undefined;
    if (Buffer.byteLength(response) > PAYLOAD_LIMIT) return RESPONSE_TOO_LARGE;
    this.largestPayload = Math.max(this.largestPayload, text.length, response.length);
    return response;
  }

  #member(object, name) {
    if (object === null) throw new ExcelError("InvalidOperation", `${name} of a null object`);
    if (name in object) return name;
    this.unknown.push(name);
    throw new ExcelError("ApiNotFound", `${name} is not modelled`);
  }

  #load(object, selected = []) {
    if (object === null) return null;
    if (selected.length === 0) throw new ExcelError("InvalidArgument", "Name what to load.");
    if (object.items)
      return {
        _Items: object.items().map((item) =>
          this.#load(
            item,
            selected.map((name) => name.replace(/^items\//i, "")),
          ),
        ),
      };
    const values = selected.map((name) => [pascal(name), object[this.#member(object, pascal(name))]]);
    return { ...this.#identity(object), ...Object.fromEntries(values) };
  }

  #identity({ Id, _Id, _ReferenceId }) {
    return { Id, _Id, _ReferenceId };
  }

  #batch({ Actions, ObjectPaths }) {
    const objects = new Map();
    const call = (object, name, { Arguments = [], ReferencedObjectPathIds = [] } = {}) => {
      if (name === "_KeepReference") {
        if (object) this.#references.set((object._ReferenceId = `ref${this.#references.size}`), object);
        return undefined;
      }
      if (name === "_RemoveReference") return undefined;
      if (name === "_GetObjectByReferenceId") return this.#references.get(Arguments[0]);
      const given = Arguments.map((value, at) =>
        ReferencedObjectPathIds[at] ? resolve(ReferencedObjectPathIds[at]) : (value ?? undefined),
      );
      return object[this.#member(object, name)](...given);
    };
    const resolve = (id) => {
      if (objects.has(id)) return objects.get(id);
      const { ObjectPathType: type, Name, ParentObjectPathId: parent, ArgumentInfo } = ObjectPaths[id];
      const ways = {
        [ROOT]: () => workbook(this),
        [BY_METHOD]: () => call(resolve(parent), Name, ArgumentInfo),
        [BY_PROPERTY]: () => resolve(parent)[this.#member(resolve(parent), Name)],
        [BY_INDEX]: () => call(resolve(parent), "index", ArgumentInfo),
        [BY_REFERENCE]: () => this.#references.get(Name),
        [NULL]: () => null,
      };
      return objects.set(id, ways[type]()).get(id);
    };

    // Office.js releases its references in a batch of its own, and ignores that batch's errors.
    const tidying = Actions.every(({ ActionType, Name }) => ActionType === INSTANTIATE || Name === "_RemoveReference");
    if (!tidying) this.syncs++;
    const failing = !tidying && this.failAt?.sync === this.syncs;
    const [Results, TraceIds] = [[], []];
    for (const [index, { Id, ActionType, Name, ObjectPathId, ArgumentInfo, QueryInfo }] of Actions.entries()) {
      try {
        if (this.editing) throw new ExcelError("InvalidOperationInCellEditMode");
        if (failing && index >= Math.floor(this.failAt.part * (Actions.length - 1)))
          throw new ExcelError("GeneralException", "An internal error has occurred.");
        const object = ActionType === TRACE ? undefined : resolve(ObjectPathId);
        const actions = {
          [INSTANTIATE]: () => object && this.#identity(object),
          [LOAD]: () => this.#load(object, QueryInfo?.Select),
          [METHOD]: () => call(object, Name, ArgumentInfo)?.result,
          [SET]: () => void (object[this.#member(object, Name)] = ArgumentInfo.Arguments[0]),
          [TRACE]: () => void TraceIds.push(Id),
        };
        const Value = actions[ActionType]();
        if (Value !== undefined || ActionType === TRACE) Results.push({ ActionId: Id, Value });
      } catch (error) {
        if (!(error instanceof ExcelError)) this.unknown.push(error.stack);
        return {
          Error: { Code: error.code, Message: error.message, Location: Name, ActionIndex: index },
          ProcessedResults: { Results },
          TraceIds,
        };
      }
    }
    return { Results, TraceIds };
  }
}
