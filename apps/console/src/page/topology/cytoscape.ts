// The server answers this module's URL with the library itself.
export { default } from 'cytoscape';
