import { type ReactNode, useEffect, useRef } from 'react';
import { Group, Panel, Separator, usePanelRef } from 'react-resizable-panels';

interface SplitterProps {
  /** `horizontal` puts the panes side by side. */
  orientation: 'horizontal' | 'vertical';
  label: string;
  first: ReactNode;
  /** While it is absent, the first pane fills the room and keeps its state. */
  second?: ReactNode;
  /** The size of one pane until the user drags: pixels, or a percentage as text. */
  firstSize?: number | string;
  secondSize?: number | string;
}

const PANE_STYLE = { display: 'flex', flexDirection: 'column', height: '100%', overflow: 'hidden' } as const;

export function Splitter({ orientation, label, first, second, firstSize, secondSize }: SplitterProps): ReactNode {
  const secondPane = usePanelRef();
  const appliedSize = useRef(secondSize);
  useEffect(() => {
    if (secondSize !== undefined && secondSize !== appliedSize.current) secondPane.current?.resize(secondSize);
    appliedSize.current = secondSize;
  }, [secondPane, secondSize]);
  return (
    <Group orientation={orientation} className="fill">
      <Panel defaultSize={firstSize} minSize={60} style={PANE_STYLE}>
        {first}
      </Panel>
      {second && (
        <>
          <Separator className={`splitter ${orientation}`} aria-label={label} />
          <Panel panelRef={secondPane} defaultSize={secondSize} minSize={60} style={PANE_STYLE}>
            {second}
          </Panel>
        </>
      )}
    </Group>
  );
}
