-- A stack machine with recursive calls. A return address is known only at run time.
-- gone: Push Arg Add Sub Less IfZero Call Return Halt !! run

data Instr = Push Int | Arg | Add | Sub | Less | IfZero Int | Call Int | Return | Halt

run :: [Instr] -> Int -> [Int] -> Int -> [(Int, Int)] -> Int
run code pc stack arg frames = case (code !! pc, stack) of
  (Push n, _)          -> push n stack
  (Arg, _)             -> push arg stack
  (Add, b : a : rest)  -> push (a + b) rest
  (Sub, b : a : rest)  -> push (a - b) rest
  (Less, b : a : rest) -> push (if a < b then 1 else 0) rest
  (IfZero t, a : rest) -> run code (if a == 0 then t else pc + 1) rest arg frames
  (Call t, a : rest)   -> run code t rest a ((pc + 1, arg) : frames)
  (Return, _)          -> case frames of (t, a) : outer -> run code t stack a outer
  (Halt, a : _)        -> a
 where push v rest = v `seq` run code (pc + 1) (v : rest) arg frames

fibonacci :: Int -> Int
fibonacci n = PEVAL (run code 0 [] n [])
 where code = [ Arg, Call 3, Halt
              , Arg, Push 2, Less, IfZero 9, Arg, Return
              , Arg, Push 1, Sub, Call 3, Arg, Push 2, Sub, Call 3, Add, Return ]

main :: IO ()
main = print (map fibonacci [0, 1, 2, 10])
