import './welcome.css';
import type { ReactNode } from 'react';
import logo from '../../../build/icons/icon.svg';
import { ActionButton } from '../../workspace/shell/action-buttons';
import { runAction } from '../../workspace/shell/actions';
import { features } from '../../workspace/shell/features';
import { usePreferences } from '../../workspace/shell/preferences';
import { useWorkspace } from '../../workspace/shell/workspace';
import { useStartup } from './session';

export function Welcome(): ReactNode {
  const recent = usePreferences((preferences) => preferences.recent);
  const hasDatabase = useWorkspace((state) => state.databases.length > 0);
  if (!useStartup((startup) => startup.isOver)) return null;
  return (
    <div className="welcome stack">
      <img src={logo} alt="" width={56} height={56} />
      <h1>Rowglass</h1>
      <p className="muted">
        {hasDatabase ? 'Choose a table on the left to see its rows.' : 'Open a database, or drop its file here.'}
      </p>
      <div className="line">
        <ActionButton id="database.open" />
        <ActionButton id="connect.open" />
        <ActionButton id={hasDatabase ? 'query.new' : 'sample.open'} />
      </div>
      {!hasDatabase && features.map(({ Welcome: Part }, index) => Part && <Part key={index} />)}
      {!hasDatabase && recent.length > 0 && (
        <nav className="stack" aria-label="Recent databases">
          <h2>Recent</h2>
          {recent.map(({ target, title }, index) => (
            <div key={target} className="line">
              <button type="button" className="link" onClick={() => runAction(`recent.${index}`)}>
                {title}
              </button>
              <span className="muted clipped">{target}</span>
            </div>
          ))}
        </nav>
      )}
    </div>
  );
}
