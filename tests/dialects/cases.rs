//! Old programs, each with what its own engine prints on seed 1. A migration keeps the output of the `KEPT` ones.

pub type Case = (&'static str, &'static str);

pub const ALPHA22_KEPT: &[Case] = &[
    (r"[rep: 4]{[step]}", "1234"),
    (r"<$gold = 3; $silver = 4><gold><silver>", "34"),
    (r"<$hour = 6; $minute = 30><hour> <minute>", "6 30"),
    (r"You see [upper: rats] here", "You seeRATShere"),
    (r"You see '[upper: rats] here", "You see RATS here"),
    (r"salt \& tar, 50% off/on + a-b - c `x` \# k01 1e3", "salt & tar, 50% off/on + a-b - c `x` # k01 1000"),
    (r"<$bag = (rope; lamp)><bag/1 = axe>[join: <bag>; \s]", "rope axe"),
    (r"<$pc = @(hp = 7; k9 = dog)><pc/k9> has <pc/{hp}>", "dog has 7"),
    (r"[join: <!(oak; ash; elm)/1:>; -]", "ash-elm"),
    (r"<$t1 = low>{<$t1 = high>[upper: <^^t1>]<t1>}", "LOWhigh"),
    (r"<$row = (5; 2; 9)>[sort: <row>][join: <row>][join: [sorted: (b; a)]]", "259ab"),
    (r"<$n = 1>a _{b <^n = 2>} _[add: 1; 1] <n>", "a2"),
    (r"[rep: 6][sep: <>{,|.}]{a|b|c @weight 4}", "c.a.b.c.a,c"),
    (r"<$die = <>{1|2|3|4}>[rep: 5][sep: \s][resolve: <die>]", "4 1 3 3 1"),
    (r"[rep: 5]{[step][if: [gt: [step]; 2]]{! @break}-}", "1-2-3!"),
    (r"[$hail: who?] {Hail, <who>!}[hail: Ada]", "Hail, Ada!"),
    (r"[rep: 3][pipe: [?: step] {\([step]\)}]{{x|y}}", "(y)(y)(x)"),
    (r"[cat: **(1; 2); **(3; 4)]", "13231424"),
    (r"[$twice: n] {[mul: <n>; 2]}[twice: **()]x[twice: 4 |> ![?: v] <v>]", "x8"),
    (r"<$list = (a; b)>[len: [collect: <list>; c]][len: [list: xyz]]", "23"),
    (r"{a|b}{{c|d|e}|f}[rep: 3]{[rep: 2]{g|h}}", "behhgggg"),
    (r"[whitespace-fmt: verbatim]wide   gap", "wide   gap"),
    (r"[num-fmt-system: roman]Act 4, scene {9}", "Act iv, scene ix"),
    (r"<$gap><gap> 5", " 5"),
];

pub const ALPHA22_CHANGED: &[Case] = &[
    (r"<$bag = (1; (a; ~); @true)>got <bag>", "got (1; (a; ~); @true)"),
    (r"[type: ~] [type: <>{a}] [type: [mksel: deck]]", "emptyblockspecial"),
    (r"<$slot = hat; $hat = felt><{<slot>}><{boot} ? none>", "feltnone"),
    (r"<$say = <>{<mood>}>{<$mood = glad>[resolve: <say>]}", "glad"),
    (r"<$b = <>{p|q|r}>[sel: forward][rep: all][resolve: [rev: <b/1:>]]", "rq"),
    (r"[try: [?] {kept}][try: <>{<lost>}; [?: why] {caught}]", "caught"),
    (r"[rep: 2][push-attrs]{a}[pop-attrs]{b}", "abb"),
    (r"[join: [seg: abcdefgh; 3]; .]", "abc.de"),
    (r"[rep: 3][sep: +] _{a}", "++"),
];

pub const ALPHA10_KEPT: &[Case] = &[
    (r"[join: -; (oak; ash)]", "oak-ash"),
    (r"[if: false]{no}[else-if: true]{true enough}", "true enough"),
    (r"[$bump: n; by?] {<n = [add: <n>; [alt: <by>; 1]]><n>}[bump: 1]/[bump: 1; 5]", "2/6"),
    (r"[$sign: n] {[if: [lt: <n>; 0]]{[return: minus]}plus}[sign: -2][sign: 2]", "minusplus"),
    (r"[rep: 5]{[step][if: [eq: [step]; 1]]{[break]}.}", "1"),
    (r"a [upper: b] c {1|2} d ~ e", "aB c 2 d ~ e"),
    (r"[len: (a; b;)]", "3"),
    (r"[rep: 4][sep: *{,|.}]{x}", "x.x.x,x"),
    (r"[whitespace-fmt: verbatim]wide   gap", "wide gap"),
];

pub const ALPHA10_CHANGED: &[Case] = &[
    (r"[type: 7]/[type: <>]", "integer/empty"),
    (r"[eq: (1); (1)] and (a; b)", "falseand[list(2)]"),
    (r"<$m = @()><m/5 = x>[len: <m>]", "1"),
    (r"<len = 3><len>", "3"),
];
