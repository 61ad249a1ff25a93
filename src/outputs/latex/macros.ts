// The TeX macros that draw the looks. They need e-TeX and no package.
//
// The code is read through \scantokens, with `|` for `#` and with spaces ignored, so that it can stand in a beamer
// frame or on one line of the .aux file. For the same reason the code has no `@`, no comments, no empty lines
// and no `\fi` without its `\if`.
// In the names, `\HH` is short for `\HighlightHtml`.

import { LUA_BANDS } from "./lua-bands.js";

/** `\HHColor{r,g,b}` colours the rest of its group, links included. `\HHNote` resets the colour in a footnote. */
const COLORS = String.raw`
\gdef\HHChannels|1,|2,|3;{|1\space|2\space|3\space}
\gdef\HHUse|1{\if\relax|1\relax\else
  \ifdefined\color \edef\HHNext{\noexpand\color[rgb]{|1}}\HHNext
  \else \edef\HHNext{\expandafter\HHChannels|1;}\HHStack{push}{\HHNext}\aftergroup\HHPop \fi\fi}
\gdef\HHPop{\HHStack{pop}{}}
\gdef\HHStack|1|2{\ifnum\ifdefined\pdfoutput\pdfoutput\else\ifdefined\outputmode\outputmode\else0\fi\fi>0\relax
  \ifdefined\pdfcolorstack\pdfcolorstack\else\pdfextension colorstack\fi0|1\if\relax|2\relax\else{|2rg\space|2RG}\fi
  \else\special{color\space|1\if\relax|2\relax\else\space rgb\space|2\fi}\fi}
\gdef\HHLet|1|2{\expandafter\let\csname|1\expandafter\endcsname\csname|2\endcsname}
\protected\gdef\HHColor|1{\leavevmode\HHBlockColor{|1}}
\protected\gdef\HHBlockColor|1{\if\relax|1\relax\else
  \ifdefined\HHLinkColor\else\HHLet{HHLinkColor}{HyColor@UseColor}\fi
  \HHLet{HyColor@UseColor}{@gobble}\HHUse{|1}\HHTellBeamer\fi}
\gdef\HHTellBeamer{\ifdefined\usebeamercolor\colorlet{fg}{.}\fi}
\protected\gdef\HHNote{\ifdefined\HHLinkColor\HHLet{HyColor@UseColor}{HHLinkColor}\fi\normalcolor\HHTellBeamer}
`;

/**
 * `\HHBand{fill}{text colour}{lines}{above}{below}` says how the words and spaces in its group are drawn. The
 * lines are 1 for under and 2 for through, added up. Neighbours overlap a little, or viewers show seams.
 *
 * A space is drawn as leaders, which stretch, and vanish at a line break. A change of colour within the space
 * would not vanish, so a space with both a fill and lines is made of small boxes, repeated.
 */
const BANDS = String.raw`
\protected\gdef\HHBand|1|2|3|4|5{\leavevmode
  \def\HHFill{|1}\def\HHInk{|2}\chardef\HHLines=|3\relax\def\HHAbove{|4}\def\HHBelow{|5}}
\gdef\HHSize{\dimexpr\csname f@size\endcsname pt\relax}
\gdef\HHMeasure{\dimen4=.88\HHSize \dimen6=.27\HHSize \dimen8=.03\HHSize}
\gdef\HHGround{\vrule height\dimexpr\dimen4+\HHAbove\HHSize\relax depth\dimexpr\dimen6+\HHBelow\HHSize\relax}
\gdef\HHRules|1{\ifodd\HHLines\leaders\vrule height-.13\HHSize depth.18\HHSize\hskip|1\hskip-|1\fi
  \ifnum\HHLines>1\relax\leaders\vrule height.28\HHSize depth-.23\HHSize\hskip|1\hskip-|1\fi}
\gdef\HHBehind|1{\hbox to0pt{\skip0=\dimexpr|1+2\dimen8\relax
  \ifx\HHFill\empty\else{\HHUse\HHFill\HHGround width\skip0}\kern-\skip0\fi
  \ifnum\HHLines>0\relax\kern-\dimen8\advance\skip0\dimen8{\HHUse\HHInk\HHRules{\skip0}}\fi\hss}}
\gdef\HHGap|1{\begingroup\HHMeasure\skip2=\glueexpr|1\relax
  \ifx\HHFill\empty \penalty0\relax\HHRules{\skip2}\hskip\skip2\relax
  \else\ifnum\HHLines>0\relax \cleaders\hbox to2\dimen8{\kern-\dimen8\HHBehind{2\dimen8}\hss}\hskip\skip2\relax
  \else \HHUse\HHFill\kern\dimen8\leaders\HHGround\hskip\skip2\kern-\dimen8\relax\fi\fi\endgroup}
\protected\gdef\HHPad|1{\kern|1\HHSize}
\gdef\HHWordGap{\HHGap{\dimexpr\fontdimen2\font\ifnum\spacefactor>1999+\fontdimen7\font\fi\relax
  plus2\fontdimen3\font minus\fontdimen4\font}}
\protected\gdef\HHSpace{\leavevmode\HHWordGap\setbox0=\hbox\bgroup\aftergroup\egroup}
`;

/**
 * `{\HHWord anything}` sets its content once, in a box, and draws the band behind the box. The macro takes no
 * argument, so the content may be verbatim text.
 *
 * What only TeX can break, such as a citation, a URL or a formula, is cut into pieces by a paragraph of no
 * width. The space that the line breaks discard is shared among the cuts, except cuts after a hyphen. Material
 * that is not a line, such as a footnote, is taken out first, and handed to the page afterwards.
 *
 * LuaTeX hyphenates a box as it is packed, and the cut would print each hyphen. A change of language resets
 * \lefthyphenmin, so the penalty is set too. Mode 2 gives that penalty to soft hyphens.
 */
const WORDS = String.raw`
\protected\gdef\HHWord{\HHOpen\HHWordEnd}
\gdef\HHOpen|1{\leavevmode\setbox0=\hbox\bgroup\lefthyphenmin=63\hyphenpenalty=10000\let\marginpar\HHHold
  \ifdefined\hyphenpenaltymode\hyphenpenaltymode=2\relax\fi\begingroup\HHWordColor\bgroup\aftergroup|1}
\gdef\HHWordColor{\HHColor\HHInk}
\gdef\HHWordEnd{\HHClose\HHPlace\egroup}
\gdef\HHClose{\xdef\HHFactor{\the\spacefactor}\/\endgroup\egroup}
\gdef\HHInspect{}
\gdef\HHPlace{\def\HHAfter{}\gdef\HHVeto{}\HHCut
  \ifnum\count2<0\relax\setbox8=\vbox{\HHLine\unhbox0\endgraf}\HHTakeLine\let\HHAfter\HHRelease\HHCut\fi
  \HHVeto\ifnum\count2>1\relax\HHPieces\else\HHDraw\fi\HHAfter\spacefactor=\HHFactor\relax
  \let\HHAfter\HHHeld\global\let\HHHeld\empty\HHAfter}
\gdef\HHDraw{\HHMeasure
  \ifdim\ht0>\dimen4\dimen4=\dimexpr\ht0+\dimen8\relax\fi
  \ifdim\dp0>\dimen6\dimen6=\dimexpr\dp0+\dimen8\relax\fi\HHOnBand}
\gdef\HHOnBand{\HHBehind{\wd0}\box0\relax}
\gdef\HHQuiet{\everypar{}\hfuzz=\maxdimen\hbadness=10000\leftskip=0pt\rightskip=0pt\parfillskip=0pt\relax
  \lefthyphenmin=63\hyphenpenalty=10000\relax}
\gdef\HHCut{\global\setbox1=\hbox{}\setbox2=\vbox{\HHQuiet\hsize=0pt\pretolerance=-1\relax
  \interlinepenalty=0\clubpenalty=0\widowpenalty=0\brokenpenalty=1\exhyphenpenalty=0\relax
  \noindent\unhcopy0\endgraf\count2=0\count4=0\count6=0\relax\HHCollect
  \xdef\HHCounts{\count2=\the\count2\count4=\the\count4\relax}}\HHCounts}
\gdef\HHCollect{\let\HHNext\HHCollect
  \ifnum\lastnodetype=11\relax\unskip
  \else\ifnum\lastnodetype=13\relax\count6=\lastpenalty\unpenalty
  \else\ifnum\lastnodetype=1\relax\setbox4=\lastbox\HHInspect
    \ifnum\count2>0\relax\ifnum\count6=1\relax\else\advance\count4 by1\relax\fi\fi\advance\count2 by1\relax
    \global\setbox1=\hbox{\unhbox1\penalty\count6\hbox{\unhbox4}}\count6=0\relax
  \else\ifnum\lastnodetype=-1\relax\else\count2=-1\relax\fi\let\HHNext\relax\fi\fi\fi\HHNext}
\gdef\HHPieces{\dimen2=0pt\relax\ifnum\count4>0\relax\dimen2=\dimexpr(\wd0-\wd1)/\count4\relax\fi
  \setbox2=\box1\relax\HHPiece}
\gdef\HHPiece{\setbox2=\hbox{\unhbox2\global\setbox1=\lastbox\xdef\HHCounts{\the\lastpenalty}\unpenalty}
  \setbox0=\box1\relax\HHDraw\advance\count2 by-1\relax
  \ifnum\count2>0\relax\ifnum\HHCounts=1\relax\penalty\exhyphenpenalty
  \else\HHGap{\dimen2 plus\dimexpr\dimen2+.3pt\relax minus.3\dimen2}\fi\expandafter\HHPiece\fi}
`;

/**
 * `{\HHTex{1}{} anything}` is a word that may change the spaces beside it: a superscript citation removes the space
 * before it, and \xspace adds one after it. With 0, the space before the word is not part of the band.
 *
 * A space that opens the content becomes a probe: glue of next to no width and vast stretch, but not endless, which
 * cite.sty would spare. If the finished box still stretches without badness, the content has left the space
 * alone, and the real one is set. \expandafter removes the \fi of a guarded call.
 */
const NEIGHBOURS = String.raw`
\protected\gdef\HHTex|1{\leavevmode\chardef\HHIsInBand=|1\relax\expandafter\HHAfterBraces}
\gdef\HHAfterBraces|1{\futurelet\HHToken\HHPeek}
\gdef\HHPeek{\expandafter\ifx\space\HHToken\expandafter\HHSpaced\else\expandafter\HHUnspaced\fi}
\gdef\HHUnspaced{\let\HHBefore\relax\HHOpen\HHTexEnd}
\gdef\HHSpaced{\let\HHBefore\HHSpaceIfKept\HHOpen\HHTexEnd\penalty10000\hskip2sp plus10000pt\relax\ignorespaces}
\gdef\HHSpaceIfKept{{\hbadness=10000\setbox2=\hbox spread1000pt{\unhcopy0}}
  \ifnum\badness=0\relax\ifodd\HHIsInBand\HHWordGap\else\space\fi\fi}
\gdef\HHTexEnd{\xdef\HHTrail{\ifdim\lastskip>2sp\space\noexpand\HHGap{\the\lastskip}\fi}\ifdim\lastskip>2sp\unskip\fi
  \HHClose\HHBefore\HHPlace\HHTrail\egroup}
`;

/**
 * cite.sty's superscripts and natmove move the next full stop to their front. With those,
 * `\HHCite{.}\cite{key}\HHCited` sets the stop, and `\HHUnmoved{.}` after the passage does not.
 */
const STOPS = String.raw`
\gdef\HHMoves{0\ifcsname @citew\endcsname1\fi\ifcsname natmovechars\endcsname1\fi}
\protected\gdef\HHCite|1|2\HHCited{\ifnum\HHMoves>0\relax\def\HHNext{|2|1}\else\def\HHNext{|2}\fi\HHNext}
\protected\gdef\HHCited{}
\protected\gdef\HHUnmoved|1{\ifnum\HHMoves>0\relax\else|1\fi}
`;

/**
 * `{\HHMark\footnote{...}}` draws the band behind the mark alone, and leaves the note to the class. A title's mark
 * has no width, so the mark is unpacked: the next fill would cover it.
 *
 * A \marginpar is lost in a box, and in tufte's classes even \cite makes one. `\HHHold` keeps it until the word is set.
 */
const NOTES = String.raw`
\protected\gdef\HHMark{\global\let\HHOnce\HHMarkWord\HHWrapMark{@makefnmark}\HHWrapMark{@makeenmark}}
\gdef\HHWrapMark|1{\ifcsname HHOwn|1\endcsname\else\HHLet{HHOwn|1}{|1}
  \expandafter\def\csname|1\endcsname{\HHOnce{\csname HHOwn|1\endcsname}}\fi}
\gdef\HHAsIs|1{|1}
\protected\gdef\HHMarkWord|1{\global\let\HHOnce\HHAsIs
  {\HHWord\setbox0=\hbox{|1}\ifdim\wd0=0pt\unhbox0\setbox0=\lastbox\fi\hbox{\unhbox0}}}
\global\let\HHHeld\empty
\protected\gdef\HHHold{\csname @ifnextchar\endcsname[\HHHoldBoth\HHHoldOne}
\long\gdef\HHHoldBoth[|1]|2{\HHHoldCall{[{|1}]{|2}}}
\long\gdef\HHHoldOne|1{\HHHoldCall{{|1}}}
\long\gdef\HHHoldCall|1{\xdef\HHHeld{\unexpanded\expandafter{\HHHeld}\unexpanded{\marginpar|1}}}
`;

/**
 * `\HHMirror` makes the bands in its group safe among right-to-left text.
 *
 * XeTeX and pdfTeX ship such a line backwards, so a colour would end before it starts, and a fill would cover its
 * word. They never reverse a vertical list, so the fill, the lines and the word are stacked in one. A word is
 * not cut within a change of direction, since its pieces would swap. `\HHLeftToRight` lets a formula or a URL be cut.
 *
 * Under LuaTeX, babel orders the words by their letters, and cannot see into a box. So the words stay in the
 * paragraph, with an attribute by which Lua draws the band on the finished page.
 */
const MIRRORS = String.raw`
\protected\gdef\HHMirror{\ifdefined\HHAttribute
  \let\HHWord\HHTagWord\let\HHSpace\HHTag\let\HHLoose\relax\let\HHUnspaced\HHTagWord\let\HHSpaced\HHTagSpaced
  \else\let\HHOnBand\HHStacked\let\HHGap\HHTiledGap\let\HHWordColor\HHNoLinkColor\let\HHInspect\HHKeepOrder\fi}
\gdef\HHKeepOrder{\setbox6=\hbox{\unhcopy4\unskip\ifnum\lastnodetype=10\gdef\HHVeto{\count2=1\relax}\fi}}
\protected\gdef\HHLeftToRight{\ifdefined\TeXXeTstate\ifnum\TeXXeTstate>0\relax
  \leavevmode\beginL\aftergroup\endL\def\HHInspect{}\fi\fi}
\gdef\HHNoLinkColor{\ifx\HHInk\empty\else\HHLet{HyColor@UseColor}{@gobble}\fi}
\gdef\HHFlat|1{\setbox4=\hbox to\wd0{|1}\ht4=0pt\dp4=0pt\nointerlineskip\box4\relax}
\gdef\HHStacked{\setbox4=\vbox{\kern\ht0\skip0=\dimexpr\wd0+2\dimen8\relax
  \ifx\HHFill\empty\else{\HHUse\HHFill\HHFlat{\hss\HHGround width\skip0\hss}}\fi
  {\HHUse\HHInk\HHFlat{\hss\HHRules{\skip0}\kern\skip0\hss}\HHFlat{\copy0}}}\dp4=\dp0\box4\relax}
\gdef\HHTiledGap|1{\begingroup\HHMeasure\skip2=\glueexpr|1\relax\setbox0=\hbox to2\dimen8{}
  \ifnum\ifx\HHFill\empty\HHLines\else1\fi>0\relax\cleaders\hbox{\HHStacked}\fi\hskip\skip2\endgroup}
\protected\gdef\HHTag{\leavevmode\HHAttribute=\directlua{HHBands.number([[\HHFill]],[[\HHInk]],
  \the\HHLines,\HHAbove,\HHBelow,\number\HHSize)}\relax
  \ifdefined\HHRestore\else\HHLet{HHRestore}{@parboxrestore}\HHLet{@parboxrestore}{HHUntag}\fi}
\gdef\HHUntag{\HHAttribute=-2147483647\relax\HHRestore}
\protected\gdef\HHTagWord{\HHColor\HHInk\HHTag}
\gdef\HHTagSpaced{\HHColor\HHInk\ifodd\HHIsInBand\HHTag\fi\space\HHTag\ignorespaces}
\ifdefined\newattribute\ifdefined\ShipoutBox\ifdefined\HHAttribute\else
  \csname newattribute\endcsname\HHAttribute\directlua{${LUA_BANDS.trim().replaceAll(/\s+/g, "\\space ")}}\fi\fi\fi
`;

/**
 * TeX marks the breaks in a formula, in a URL, in Chinese and after a hyphen only in a paragraph. So `{\HHLoose ...}` sets
 * one endless line, and unpacks it. `\HHTakeLine` moves that line to box 0, and leaves its footnotes in box 8.
 */
const LINES = String.raw`
\gdef\HHLine{\HHQuiet\hsize=\maxdimen\parfillskip=0pt plus1fil\noindent\vadjust{\penalty-10000}}
\gdef\HHTakeLine{\vbadness=10000\setbox2=\vsplit8 to\maxdimen\setbox2=\vbox{\unvbox2\global\setbox1=\lastbox}
  \setbox0=\hbox{\unhbox1\unskip\unskip\unpenalty}}
\gdef\HHRelease{\ifvoid8\relax\else\vadjust{\unvbox8}\fi}
\protected\gdef\HHLoose{\setbox8=\vbox\bgroup\HHLine\bgroup\aftergroup\HHLooseEnd}
\gdef\HHLooseEnd{\endgraf\egroup\HHTakeLine\unhbox0\relax\HHRelease\egroup}
`;

/**
 * `\HHCell{fill}{left}{right}{alignment}` fills a cell with a rule that takes the height of its row. The sides
 * are in \tabcolsep, and the alignment is the share of the spare room that goes to the left. colortbl is of no
 * use here, since only a preamble can load it.
 *
 * In an l, c or r column the content is boxed, and the rule stretches with the column. In a p column the macro
 * waits for the groups to end until it is beside the cell's box, and slips the rule under the box.
 *
 * The bidi package ships a right-to-left row backwards, so there the rule follows the content.
 */
const CELLS = String.raw`
\protected\gdef\HHCell|1|2|3|4{\leavevmode\ifinner
  \def\HHCellEnd{\egroup\HHUnder{|1}{|2}{|3}{1}{\hskip0pt plus|4filll\unhcopy0\relax
    \hskip0pt plus1filll\hskip0pt plus-|4filll}\kern0pt\egroup}
  \setbox0=\hbox\bgroup\bgroup\aftergroup\HHCellEnd
  \else\strut\HHBlockCell{|1}{|2}{|3}\fi}
\protected\gdef\HHBlockCell|1|2|3{\gdef\HHCellFill{\HHUnder{|1}{|2}{|3}{0}}\aftergroup\HHClimb}
\gdef\HHClimb{\ifnum\ifhmode\ifinner\lastnodetype\else0\fi\else0\fi=2\relax
  \begingroup\setbox0=\lastbox\HHCellFill{\copy0}\endgroup
  \else\ifnum\currentgrouptype=6\relax\else\aftergroup\HHClimb\fi\fi}
\gdef\HHUnder|1|2|3|4|5{\ifnum0\ifdefined\XeTeXversion\ifcsname if@RTLtab\endcsname\HHIfReversed\fi\fi>0\relax
  |5\hskip-\dimexpr\wd0\relax plus-|4filll\relax\HHCellRule{|1}{|2}{|3}{|4}\hskip\dimexpr\wd0\relax plus|4filll\relax
  \else\HHCellRule{|1}{|2}{|3}{|4}|5\fi}
\gdef\HHIfReversed{\expandafter\ifx\csname if@RTLtab\expandafter\endcsname\csname iftrue\endcsname1\fi}
\gdef\HHCellRule|1|2|3|4{\begingroup\HHUse{|1}\skip0=\dimexpr\wd0+|2\tabcolsep+|3\tabcolsep\relax plus|4filll\relax
  \kern-|2\tabcolsep\leaders\vrule\hskip\skip0\hskip-\skip0\kern|2\tabcolsep\endgroup}
`;

/**
 * For a package's own table. `\HHTint{fill}` ends a cell, and replaces any fill of colortbl's. In a paragraph column,
 * colortbl hides the cell's box from us, so there we draw a rule only without colortbl. An m column puts its box
 * aside before placing it, so there is no box to slip the rule under, and the rule comes first.
 *
 * `\HHName{r,g,b}{name}` defines a colour for tabularray. `\HHNumbers{1}` makes formulas and siunitx follow a bold font.
 */
const RAW_CELLS = String.raw`
\protected\gdef\HHTint|1{\ifcsname CT@cell@color\endcsname\cellcolor[rgb]{|1}\fi}
\protected\gdef\HHParagraphCell|1|2|3{\ifcsname CT@cell@color\endcsname\else
  \gdef\HHCellFill{\HHUnder{|1}{|2}{|3}{0}}\xdef\HHCellWidth{\the\hsize}\aftergroup\HHLeaveBox\fi}
\gdef\HHLeaveBox{\ifnum\ifhmode\ifinner1\else0\fi\else0\fi=1\relax\begingroup
  \ifnum\lastnodetype=2\relax\setbox0=\lastbox\HHCellFill{\copy0}
  \else\setbox0=\hbox to\HHCellWidth{}\HHCellFill{}\fi\endgroup
  \else\ifnum\currentgrouptype=6\relax\else\aftergroup\HHLeaveBox\fi\fi}
\protected\gdef\HHName|1|2{\ifdefined\definecolor\definecolor{|2}{rgb}{|1}\fi}
\protected\gdef\HHNumbers|1{\ifodd|1\relax\ifmmode\else\boldmath\fi\fi\ifdefined\sisetup\sisetup{detect-all}\fi}
`;

/** Turns the macros off in PDF bookmarks. hyperref keeps the hook, even if hyperref is loaded later. */
const BOOKMARKS = String.raw`
\gdef\HHPlain{\def\HHBand||1||2||3||4||5{}\def\HHColor||1{}\def\HHPad||1{}
  \def\HHWord{}\def\HHLoose{}\def\HHSpace{}\def\HHTex||1{}\def\HHMark{}\def\HHMirror{}
  \def\HHLeftToRight{}\def\HHCite||1{}\def\HHCited{}\def\HHUnmoved{}\def\HHNumbers||1{}}
\ifdefined\pdfstringdefPreHook\else\gdef\pdfstringdefPreHook{}\fi
\xdef\pdfstringdefPreHook{\unexpanded\expandafter{\pdfstringdefPreHook\HHPlain}}
`;

export const PREFIX = "HighlightHtml";

const spelledOut = (source: string): string => source.replaceAll(/\bHH(?=[A-Z])/g, PREFIX);

/** Resets the category codes of `;<=>@_`, since packages make some of those characters active. */
const LOADER = spelledOut(String.raw`\gdef\HHLoad{\begingroup\endlinechar=-1 \catcode124=6 \catcode32=9
\catcode59=12 \catcode60=12 \catcode61=12 \catcode62=12 \catcode64=12 \catcode95=12 \scantokens{
${[COLORS, BANDS, WORDS, NEIGHBOURS, STOPS, NOTES, MIRRORS, LINES, CELLS, RAW_CELLS, BOOKMARKS].map((part) => part.trim()).join("\n")}
}\endgroup}\HHLoad`);

export const PREAMBLE_MACROS = `% highlight-html\n${LOADER}`;

/**
 * The title and the contents are set before the body is read. So the macros also go into the .aux file, which
 * the next run reads first. Pandoc, latexmk and TinyTeX run again when they see the warning.
 */
export function bodyMacros(isNeededEarlier: boolean): string {
  const warning = String.raw`\ifdefined\HHMirror\else\typeout{LaTeX Warning: Rerun to get highlights right.}\fi`;
  const keep = String.raw`\ifdefined\HHKept\else\gdef\HHKept{}%
\immediate\write\csname @auxout\endcsname{\gdef\noexpand\HHLoad{\unexpanded\expandafter{\HHLoad}}\noexpand\HHLoad}\fi`;
  return spelledOut(["% highlight-html", ...(isNeededEarlier ? [warning] : []), LOADER, keep].join("\n"));
}
