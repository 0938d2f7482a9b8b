import { themeQuartz } from 'ag-grid-community';

const gridLine = { color: 'var(--grid-line)' };
const border = { color: 'var(--border)' };

export const gridTheme = themeQuartz.withParams({
  accentColor: 'var(--accent)',
  backgroundColor: 'var(--surface)',
  browserColorScheme: 'inherit',
  cellHorizontalPadding: 0,
  columnBorder: gridLine,
  dataFontSize: 13,
  fontFamily: 'inherit',
  fontSize: 13,
  foregroundColor: 'var(--text)',
  headerBackgroundColor: 'var(--surface-alt)',
  headerColumnBorder: border,
  headerColumnResizeHandleColor: 'transparent',
  headerFontWeight: 600,
  headerHeight: 26,
  headerRowBorder: border,
  pinnedColumnBorder: border,
  pinnedRowBorder: { color: 'var(--border-strong)' },
  rowBorder: gridLine,
  rowHoverColor: 'transparent',
  wrapperBorder: false,
  wrapperBorderRadius: 0,
});
