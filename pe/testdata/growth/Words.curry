-- Recursive words return a stack and variables, of which there are none at the first call.
-- gone: Push Add Dup Dec Call IfPos ModBy Store Load
data Op = Push Int | Add | Dup | Dec | Call String | IfPos [Op] | ModBy Int | Store String | Load String
data M = M [Int] [(String, Int)]
step :: [(String, [Op])] -> M -> Op -> M
step ws m@(M st vs) o = case (o, st) of
  (Push n, _) -> M (n : st) vs
  (Add, a : b : r) -> M (a + b : r) vs
  (Dup, a : r) -> M (a : a : r) vs
  (Dec, a : r) -> M (a - 1 : r) vs
  (ModBy n, a : r) -> M (a `mod` n : r) vs
  (Store x, a : r) -> M r ((x, a) : filter ((/= x) . fst) vs)
  (Load x, _) -> M (maybe 0 id (lookup x vs) : st) vs
  (Call w, _) -> maybe m (foldl (step ws) m) (lookup w ws)
  (IfPos b, a : r) -> if a > 0 then foldl (step ws) (M r vs) b else M r vs
ws = [(w i, [Dup, IfPos [Dup, Dec, Call (w i), Add, Dup, Load "t", Add, Push i, Add, Store "t"]]) | i <- [0 .. SIZE `div` 4]] where w i = "w" ++ show i
program = concat [[ModBy 5, Call w, Load "t", Add] | (w, _) <- ws]
one k = PEVAL (case foldl (step ws) (M [k] []) program of M (a : _) _ -> a)
