// Figure 12, top: without renaming, f would see the inner y.
let y : int = 3 in
if y = 3 then (let f : int -> int = fun x : int -> y in let y : int = 5 in f y) else 4
