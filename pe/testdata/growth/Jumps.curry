-- A stack machine whose next counter is chosen by a test.
-- gone: Push Load Store Plus Rem JumpZ Halt !!

data Instr = Push Int | Load Int | Store Int | Plus | Rem | JumpZ Int | Halt

step :: [Instr] -> Int -> [Int] -> [Int] -> Int
step code pc stack mem = case (code !! pc, stack) of
  (Push n, _)          -> step code (pc + 1) (n : stack) mem
  (Load a, _)          -> step code (pc + 1) (mem !! a : stack) mem
  (Store a, v : rest)  -> step code (pc + 1) rest (take a mem ++ v : drop (a + 1) mem)
  (Plus, b : a : rest) -> step code (pc + 1) (a + b : rest) mem
  (Rem, b : a : rest)  -> step code (pc + 1) (a `mod` b : rest) mem
  (JumpZ t, v : rest)  -> step code (if v == 0 then t else pc + 1) rest mem
  (Halt, _)            -> foldr (+) 0 mem

program = concatMap item [0 .. SIZE - 1] ++ [Halt]
 where item i = [Load (i `mod` 3), Push (i + 2), Rem, JumpZ (8 * i + 8), Load ((i + 1) `mod` 3), Load 0, Plus, Store ((i + 1) `mod` 3)]

one k = PEVAL (step program 0 [] [k, 1, 2])
