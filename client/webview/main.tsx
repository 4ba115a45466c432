import { render } from 'preact';
import { App } from './app';
import './styles/base.css';
import './styles/figures.css';
import './styles/tables.css';
import './styles/star-picture.css';

render(<App />, document.body.appendChild(document.createElement('main')));
