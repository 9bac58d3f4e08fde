// The members of Excel's object model that the host knows. Any other is an error.
import {
  ExcelError,
  MAX_COLUMNS,
  MAX_ROWS,
  Sheet,
  checkSheetName,
  columnName,
  newId,
  parseBlock,
  shownText,
} from "./cells.js";

const isText = (value) => typeof value === "string";
const fitsHeader = (value) => isText(value) && value.length <= 255;
const isFlag = (value) => typeof value === "boolean";
const isColor = (value) => /^#[\dA-F]{6}$/i.test(value);
const within = (low, high) => (value) => typeof value === "number" && value >= low && value <= high;
const oneOf =
  (...allowed) =>
  (value) =>
    allowed.includes(value);

/** An object whose properties can only be set, each to a value that passes its check. */
function settable(checks, store = {}, members = {}) {
  for (const [name, check] of Object.entries(checks)) {
    Object.defineProperty(members, name, {
      get: () => store[name],
      set(value) {
        if (!check(value)) throw new ExcelError("InvalidArgument", `${name} cannot be ${JSON.stringify(value)}`);
        store[name] = value;
      },
    });
  }
  return members;
}

function found(item) {
  if (!item) throw new ExcelError("ItemNotFound");
  return item;
}

const remove = (list, item) => void list.splice(list.indexOf(item), 1);
const lookUp = (list, key) => list.find(({ id, name }) => id === key || name.toLowerCase() === key.toLowerCase());

function collection(list, wrap, members = {}) {
  const get = (key) => wrap(found(lookUp(list, key)));
  const GetItemOrNullObject = (key) => (lookUp(list, key) ? get(key) : null);
  return {
    items: () => list.map(wrap),
    index: get,
    GetItem: get,
    _GetItem: get,
    GetItemOrNullObject,
    GetItemAt: (at) => wrap(found(list[at])),
    ...members,
  };
}

const font = () => settable({ Bold: isFlag, Underline: oneOf("Single"), Size: within(1, 409), Color: isColor });
const fill = () => settable({ Color: isColor });

function rangeFormat() {
  const checks = {
    HorizontalAlignment: oneOf("Left", "Right"),
    VerticalAlignment: oneOf("Top", "Center"),
    WrapText: isFlag,
    IndentLevel: within(0, 250),
    ColumnWidth: within(0, 1_400),
    RowHeight: within(0, 409),
    UseStandardHeight: isFlag,
  };
  return settable(checks, {}, { Font: font(), Fill: fill() });
}

const overlap = (a, b) =>
  a.row < b.row + b.rows &&
  b.row < a.row + a.rows &&
  a.column < b.column + b.columns &&
  b.column < a.column + a.columns;

export function range(book, sheet, block) {
  const { row, column, rows, columns } = block;
  const whole = [row, column, rows, columns].every(Number.isInteger);
  if (
    !whole ||
    row < 0 ||
    column < 0 ||
    rows < 1 ||
    columns < 1 ||
    row + rows > MAX_ROWS ||
    column + columns > MAX_COLUMNS
  ) {
    throw new ExcelError("InvalidArgument", `No such range: ${JSON.stringify(block)}`);
  }
  const read = (of) =>
    rows * columns > book.largestRead
      ? null
      : Array.from({ length: rows }, (_, r) =>
          Array.from({ length: columns }, (_cell, c) => of(sheet.cells[row + r]?.[column + c] ?? {})),
        );
  const unlocked = () => {
    if (sheet.protected) throw new ExcelError("AccessDenied");
  };
  const write = (matrix, put) => {
    unlocked();
    if (matrix.length !== rows || matrix.some((cells) => cells.length !== columns)) {
      throw new ExcelError("InvalidArgument", "The array does not match the size of the range.");
    }
    let target = row;
    for (const cells of matrix) {
      // Under a filter, values skip the hidden rows and land in the wrong ones.
      while (sheet.filtered.has(target)) target++;
      cells.forEach(
        (entry, c) =>
          entry !== null && !book.isBeingEdited(sheet, target, column + c) && put(target, column + c, entry),
      );
      target++;
    }
  };
  const dropOverlapping = (kind) => (sheet[kind] = sheet[kind].filter((other) => !overlap(other.block, block)));
  const corners = `${columnName(column)}${row + 1}:${columnName(column + columns - 1)}${row + rows}`;
  const keep = (kind) => {
    const item = { block };
    sheet[kind].push(item);
    return item;
  };
  return {
    block,
    sheet,
    RowIndex: row,
    ColumnIndex: column,
    RowCount: rows,
    ColumnCount: columns,
    Address: `${/^\w+$/.test(sheet.name) ? sheet.name : `'${sheet.name.replaceAll("'", "''")}'`}!${corners}`,
    get Worksheet() {
      return worksheet(book, sheet);
    },
    get Values() {
      return read(({ value = "" }) => value);
    },
    get Text() {
      return read((cell) => shownText(cell, book.dates1904));
    },
    get ValueTypes() {
      const names = { undefined: "Empty", string: "String", number: "Double", boolean: "Boolean" };
      return read(({ value, error }) => (error ? "Error" : names[typeof value]));
    },
    get NumberFormat() {
      return read(({ format = "General" }) => format);
    },
    set NumberFormat(matrix) {
      write(matrix, (r, c, format) => {
        const cell = Object.assign(sheet.cell(r, c), { format });
        const decimals = /^[#,]*0(?:\.(0+))?$/.exec(format);
        if (book.precisionAsDisplayed && decimals && typeof cell.value === "number")
          cell.value = Number(cell.value.toFixed(decimals[1]?.length ?? 0));
      });
    },
    get Formulas() {
      return read(({ formula, value = "" }) => formula ?? value);
    },
    set Hyperlink({ documentReference }) {
      keep("links").to = documentReference;
    },
    GetMergedAreasOrNullObject() {
      const inside = sheet.merges.filter((merge) => overlap(merge.block, block));
      if (inside.length > 512) throw new ExcelError("GeneralException");
      if (inside.length === 0) return null;
      const firstCell = (merge) => range(book, sheet, { ...merge.block, rows: 1, columns: 1 });
      return {
        AreaCount: inside.length,
        Address: inside.map((merge) => firstCell(merge).Address).join(),
        Areas: collection(inside, (merge) => range(book, sheet, merge.block)),
      };
    },
    set Formulas(matrix) {
      write(matrix, (r, c, entry) => sheet.enter(r, c, entry));
      book.changed(sheet);
    },
    get Format() {
      unlocked();
      return rangeFormat();
    },
    get DataValidation() {
      const isRule = (rule) => ["list", "wholeNumber", "decimal"].some((kind) => kind in rule);
      return settable(
        { Rule: isRule, ErrorAlert: ({ style, message }) => style === "Warning" && message.length <= 255 },
        keep("validations"),
      );
    },
    ConditionalFormats: {
      Add(type) {
        found(type === "Custom");
        const Rule = settable({ Formula: (formula) => formula.startsWith("=") }, keep("conditions"));
        return { Id: newId(), Custom: { Rule, Format: { Font: font(), Fill: fill() } } };
      },
    },
    // Office.js itself cuts a large array into rows with these three.
    _ValidateArraySize(height, width) {
      if (height !== rows || width !== columns)
        throw new ExcelError("InvalidArgument", "The array does not match the size of the range.");
    },
    GetRow: (at) => range(book, sheet, { ...block, row: row + at, rows: 1 }),
    GetBoundingRect: ({ block: last }) => range(book, sheet, { ...block, rows: last.row + last.rows - row }),
    Clear() {
      unlocked();
      sheet.each(block, (_, r, c) => book.isBeingEdited(sheet, r, c) || delete sheet.cells[r][c]);
      // A table goes with its headings.
      sheet.tables = sheet.tables.filter((table) => !overlap({ ...table.block, rows: 1 }, block));
      ["validations", "conditions", "links"].forEach(dropOverlapping);
    },
    Merge() {
      if (sheet.merges.some((other) => overlap(other.block, block)))
        throw new ExcelError("InvalidOperation", "Merges overlap.");
      sheet.each(block, (cell, r, c) => (r > row || c > column) && delete cell.value);
      keep("merges");
    },
    Unmerge: () => void dropOverlapping("merges"),
    Select() {
      book.inFront();
      book.selection = { sheet: sheet.name, ...block };
    },
  };
}

function chartSeries(chart, series) {
  const line = settable({ Color: isColor }, series);
  const labels = (series.labels ??= {});
  // Excel has no label past the end of a stacked bar.
  const positions = chart.type === "ColumnStacked" ? ["Center"] : ["Center", "OutsideEnd"];
  const checks = {
    ChartType: oneOf("Line"),
    GapWidth: within(0, 500),
    Overlap: within(-100, 100),
    HasDataLabels: isFlag,
  };
  return settable(checks, series, {
    DataLabels: settable(
      { Position: oneOf(...positions), NumberFormat: isText, TextOrientation: within(-90, 90) },
      labels,
      {
        Format: { Font: font() },
      },
    ),
    Name: series.name,
    Points: {
      GetItemAt: (at) => ({
        Format: { Fill: { SetSolidColor: (color) => void ((series.points ??= {})[at] = color) } },
      }),
    },
    Delete: () => remove(chart.series, series),
    SetValues: ({ block }) => void (series.values = block),
    SetXAxisValues: ({ block }) => void (series.categories = block),
    Format: {
      Line: line,
      Fill: { SetSolidColor: (color) => void (line.Color = color), Clear: () => void (series.unfilled = true) },
    },
  });
}

function chartObject(book, sheet, chart) {
  const title = (store) => settable({ Text: isText }, store);
  const axis = () =>
    settable(
      {
        TickLabelPosition: oneOf("Low"),
        TextOrientation: within(-90, 90),
        Minimum: Number.isFinite,
        Maximum: Number.isFinite,
      },
      {},
      { Title: title() },
    );
  const Series = collection(chart.series, (series) => chartSeries(chart, series), {
    Add(name) {
      if (book.seriesThrow) throw new ExcelError("GeneralException");
      return chartSeries(chart, chart.series[chart.series.push({ name }) - 1]);
    },
  });
  const LegendEntries = collection(chart.series, (series) => settable({ Visible: isFlag }, series));
  return settable({ Width: within(1, 5_000), Height: within(1, 5_000) }, chart, {
    Id: chart.id,
    get Name() {
      return chart.name;
    },
    set Name(name) {
      chart.name = name;
    },
    Series,
    Title: title(chart),
    Format: { Border: settable({ LineStyle: oneOf("None") }, chart) },
    Axes: { CategoryAxis: axis(), ValueAxis: axis() },
    Legend: settable({ Position: oneOf("Bottom"), Visible: isFlag }, {}, { LegendEntries }),
    SetPosition: ({ block }) => void (chart.at = block),
    Delete: () => remove(sheet.charts, chart),
  });
}

function names(book, list, scope) {
  if (book.namesThrowBehind) book.inFront("InvalidSelection");
  const wrap = (item) => ({
    _Id: item.name,
    Name: item.name,
    Scope: scope,
    get Formula() {
      return item.formula;
    },
    set Formula(formula) {
      item.formula = formula;
    },
    Delete: () => remove(list, item),
    GetRangeOrNullObject() {
      const [, name, cells] = /^='(.+)'!([$A-Z\d:]+)$/.exec(item.formula) ?? [];
      const sheet = name && lookUp(book.sheets, name.replaceAll("''", "'"));
      return sheet ? range(book, sheet, parseBlock(cells)) : null;
    },
  });
  return collection(list, wrap, {
    Add(name, formula) {
      if (lookUp(list, name)) throw new ExcelError("ItemAlreadyExists");
      if (!/^[A-Za-z_][\w.]*$/.test(name) || !formula.startsWith("=")) throw new ExcelError("InvalidArgument");
      return wrap(list[list.push({ name, formula }) - 1]);
    },
  });
}

function tableObject(book, sheet, table) {
  const grow = (more) => void (table.block = { ...table.block, ...more });
  return settable({ ShowTotals: oneOf(false) }, table, {
    Id: table.id,
    Name: table.name,
    ClearFilters() {
      book.inFront();
      sheet.filtered.clear();
    },
    GetRange: () => range(book, sheet, table.block),
    ConvertToRange: () => (remove(sheet.tables, table), range(book, sheet, table.block)),
    Rows: {
      Add(_index, values) {
        if (values.some(({ length }) => length !== table.block.columns)) throw new ExcelError("InvalidArgument");
        grow({ rows: table.block.rows + values.length });
        return {};
      },
    },
    Columns: {
      Add(_index, _values, name) {
        sheet.enter(table.block.row, table.block.column + table.block.columns, `'${name}`);
        grow({ columns: table.block.columns + 1 });
        return { Id: table.block.columns };
      },
    },
  });
}

function tables(book, sheets) {
  const sheetOf = (table) => sheets.find((sheet) => sheet.tables.includes(table));
  const all = sheets.flatMap((sheet) => sheet.tables);
  return collection(all, (table) => tableObject(book, sheetOf(table), table));
}

function customXmlParts(book, list = book.customXml) {
  const wrap = (part) => ({
    Id: part.id,
    GetXml: () => ({ result: part.xml }),
    Delete: () => remove(book.customXml, part),
  });
  return collection(list, wrap, {
    Add(xml) {
      // The web does not load a larger part.
      if (xml.length > 2 ** 20) throw new ExcelError("GeneralException");
      const id = newId();
      return wrap(list[list.push({ id, name: id, xml }) - 1]);
    },
    GetByNamespace: (namespace) =>
      customXmlParts(
        book,
        list.filter(({ xml }) => xml.includes(`xmlns="${namespace}"`)),
      ),
  });
}

function worksheet(book, sheet) {
  const freeze = (rows, columns = 0) => {
    book.inFront();
    sheet.frozen = { rows, columns };
  };
  const Charts = collection(sheet.charts, (chart) => chartObject(book, sheet, chart), {
    Add(type, { block }) {
      found(["Line", "ColumnStacked", "ColumnClustered", "AreaStacked"].includes(type));
      // As on the web, the guess has rows and columns swapped: one series for each cell.
      const series = Array.from({ length: block.rows * block.columns }, (_, index) => ({ name: `Series${index + 1}` }));
      return chartObject(
        book,
        sheet,
        sheet.charts[sheet.charts.push({ id: newId(), name: "Chart", type, series }) - 1],
      );
    },
  });
  return settable({ Gridlines: (shown) => (book.inFront(), isFlag(shown)), TabColor: isColor }, sheet, {
    set Position(position) {
      if (book.protected) throw new ExcelError("AccessDenied");
      book.clearUndo();
      remove(book.sheets, sheet);
      book.sheets.splice(position, 0, sheet);
    },
    HorizontalPageBreaks: {
      Add: ({ block }) => (sheet.breaks.push(block.row), {}),
      RemovePageBreaks: () => void (sheet.breaks = []),
    },
    Id: sheet.id,
    get Visibility() {
      return sheet.visibility;
    },
    set Visibility(visibility) {
      if (book.protected) throw new ExcelError("AccessDenied");
      book.clearUndo();
      sheet.visibility = visibility;
    },
    get Name() {
      return sheet.name;
    },
    set Name(name) {
      checkSheetName(
        name,
        book.sheets.filter((other) => other !== sheet),
      );
      book.clearUndo();
      if (sheet.addedAt === book.syncs) book.dialogs.push("Invalid sheet");
      sheet.name = name;
    },
    get Names() {
      return names(book, sheet.names, "Worksheet");
    },
    Protection: { Protected: sheet.protected },
    Charts,
    Shapes: collection(book.chartsAreNoShapes ? [] : sheet.charts, (chart) =>
      settable({ AltTextDescription: isText }, chart),
    ),
    Tables: tables(book, [sheet]),
    AutoFilter: { Remove: () => sheet.tables.length === 0 && sheet.filtered.clear() },
    FreezePanes: {
      Unfreeze: () => freeze(0),
      FreezeRows: freeze,
      FreezeAt: ({ block }) => freeze(block.rows, block.columns),
    },
    PageLayout: settable(
      {
        Orientation: oneOf("Portrait", "Landscape"),
        Zoom: (zoom) => zoom.horizontalFitToPages === 1 || within(10, 400)(zoom.scale),
      },
      sheet,
      {
        SetPrintMargins: (unit) => void found(unit === "Points"),
        SetPrintArea: (area) => void (sheet.printArea = area),
        SetPrintTitleRows: (rows) => void (sheet.titleRows = rows),
        SetPrintTitleColumns: (columns) => void (sheet.titleColumns = columns),
        HeadersFooters: { DefaultForAllPages: settable({ CenterHeader: fitsHeader, CenterFooter: fitsHeader }, sheet) },
      },
    ),
    Activate() {
      book.inFront();
      if (sheet.visibility !== "Visible") throw new ExcelError("InvalidOperation", "The sheet is hidden.");
      book.active = sheet.name;
    },
    Delete() {
      book.inFront("InvalidSelection");
      book.deleted.push(sheet.name);
      remove(book.sheets, sheet);
    },
    GetRange: () => range(book, sheet, { row: 0, column: 0, rows: MAX_ROWS, columns: MAX_COLUMNS }),
    GetRangeByIndexes: (row, column, rows, columns) => range(book, sheet, { row, column, rows, columns }),
    GetUsedRange: (valuesOnly) => range(book, sheet, sheet.used(valuesOnly) ?? parseBlock("A1")),
    GetUsedRangeOrNullObject: (valuesOnly) =>
      sheet.used(valuesOnly) ? range(book, sheet, sheet.used(valuesOnly)) : null,
  });
}

export function workbook(book) {
  const listen = () => undefined;
  return {
    get Names() {
      return names(book, book.names, "Workbook");
    },
    UsePrecisionAsDisplayed: book.precisionAsDisplayed,
    Application: {
      CalculationMode: book.calculationMode,
      CreateWorkbook: (base64) => ({ Open: () => void book.created.push(Buffer.from(base64, "base64")) }),
    },
    Functions: {
      Date: (year, month, day) => ({
        Value: Date.UTC(year, month - 1, day) / 864e5 + (book.dates1904 ? 24_107 : 25_569),
      }),
    },
    CustomXmlParts: customXmlParts(book),
    Protection: { Protected: book.protected },
    Tables: tables(book, book.sheets),
    GetSelectedRange() {
      book.inFront("InvalidSelection");
      return range(book, book.sheet(book.selection.sheet), book.selection);
    },
    Worksheets: collection(book.sheets, (sheet) => worksheet(book, sheet), {
      Add(name) {
        if (book.protected) throw new ExcelError("AccessDenied");
        book.inFront();
        checkSheetName(name, book.sheets);
        const sheet = Object.assign(new Sheet(name), { addedAt: book.syncs });
        book.sheets.push(sheet);
        return worksheet(book, sheet);
      },
      _RegisterDataChangedEvent: listen,
      _RegisterAddedEvent: listen,
      _RegisterDeletedEvent: listen,
    }),
  };
}
