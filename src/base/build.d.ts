/** False in the build that the plugin puts in a bundle. Code that it guards is left out there, and with it the parsers. */
declare const READS_STACK: boolean;
