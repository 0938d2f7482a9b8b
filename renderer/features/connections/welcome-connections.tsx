import { type ReactNode, useEffect } from 'react';
import { attempt } from '../../base/controls/message-box';
import { openDatabase } from '../databases/opening';
import { ColourMark } from './colour-mark';
import { loadSavedConnections, useSavedConnections } from './saved-connections';

export function WelcomeConnections(): ReactNode {
  const connections = useSavedConnections();
  useEffect(() => void loadSavedConnections(), []);
  if (connections.length === 0) return null;
  return (
    <nav className="stack welcome-connections" aria-label="Saved connections">
      <h2>Saved connections</h2>
      {connections.map(({ name, location, colour, readOnly }) => (
        <div key={name} className="line">
          <ColourMark colour={colour} />
          <button type="button" className="link" onClick={() => attempt(() => openDatabase({ target: name }))}>
            {name}
          </button>
          <span className="muted clipped">{readOnly ? `${location} · read-only` : location}</span>
        </div>
      ))}
    </nav>
  );
}
