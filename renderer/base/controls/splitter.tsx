import { type ReactNode, useEffect, useRef, useState } from 'react';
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

interface SecondPaneProps {
  size?: number | string;
  keepsSize: boolean;
  children: ReactNode;
}

/** Follows a change of `size`, but only once it is laid out: until then its group does not know it, and would throw. */
function SecondPane({ size, keepsSize, children }: SecondPaneProps): ReactNode {
  const pane = usePanelRef();
  const [isLaidOut, setIsLaidOut] = useState(false);
  const appliedSize = useRef(size);
  useEffect(() => {
    if (!isLaidOut || keepsSize || size === undefined || size === appliedSize.current) return;
    appliedSize.current = size;
    pane.current?.resize(size);
  }, [pane, size, keepsSize, isLaidOut]);
  return (
    <Panel panelRef={pane} defaultSize={size} minSize={60} style={PANE_STYLE} onResize={() => setIsLaidOut(true)}>
      {children}
    </Panel>
  );
}

export function Splitter({ orientation, label, first, second, firstSize, secondSize }: SplitterProps): ReactNode {
  const [isDragged, setIsDragged] = useState(false);
  return (
    <Group
      orientation={orientation}
      className="fill"
      onLayoutChanged={(_layout, { isUserInteraction }) => isUserInteraction && setIsDragged(true)}
    >
      <Panel defaultSize={firstSize} minSize={60} style={PANE_STYLE}>
        {first}
      </Panel>
      {second && (
        <>
          <Separator className={`splitter ${orientation}`} aria-label={label} />
          <SecondPane size={secondSize} keepsSize={isDragged}>
            {second}
          </SecondPane>
        </>
      )}
    </Group>
  );
}
