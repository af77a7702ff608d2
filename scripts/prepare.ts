// npm runs this when another project installs Switchback from a git URL, where `dist/` is not committed.
import './build';
