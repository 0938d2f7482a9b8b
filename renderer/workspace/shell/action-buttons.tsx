import { Fragment, type ReactNode } from 'react';
import { ToolButton } from '../../base/controls/tool-button';
import { findAction, groupedActions, isEnabled, perform, plainLabel, useActions } from './actions';
import type { Action, ActionId } from './features';
import { shortcutText } from './shortcuts';

export function buttonFor(action: Action, showsLabel: boolean, enabled: boolean = isEnabled(action)): ReactNode {
  const label = plainLabel(action.label).replace(/…$/, '');
  return (
    <ToolButton
      key={action.id}
      label={label}
      title={action.shortcut ? `${label} (${shortcutText(action.shortcut)})` : label}
      icon={action.icon}
      showsLabel={showsLabel || !action.icon}
      disabled={!enabled}
      aria-pressed={action.checked?.()}
      onClick={() => perform(action)}
    />
  );
}

/** A tool button for one action, for a page's own bar. */
export function ActionButton({ id, showsLabel = true }: { id: ActionId; showsLabel?: boolean }): ReactNode {
  useActions();
  const action = findAction(id);
  return action && buttonFor(action, showsLabel);
}

export function ToolStrip(): ReactNode {
  useActions();
  return (
    <div className="bar tool-strip" role="toolbar" aria-label="Tools">
      {groupedActions((action) => action.toolStrip).map((group, index) => (
        <Fragment key={index}>
          {index > 0 && <span className="divider" />}
          {group.map((action) => buttonFor(action, true))}
        </Fragment>
      ))}
    </div>
  );
}
