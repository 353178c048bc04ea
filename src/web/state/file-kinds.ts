// A file is known by its ending. Test rigs give their tables all sorts of endings, so whatever is left counts as one.

export const STUDY_FILE = /\.(ya?ml|json)$/i;
export const ARCHIVE = /\.zip$/i;
export const NO_TABLE = /\.(html?|pdf|docx?|pptx?|png|jpe?g|gif|svg|bin|exe|zip|7z|rar|gz)$/i;
