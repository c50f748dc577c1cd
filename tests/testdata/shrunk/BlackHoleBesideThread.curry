f :: Nat -> Nat
f _ = let x free in ((case x of { False -> x; True -> x }) & x =:= (let y = y in y)) &> Z

main :: IO ()
main = PEVAL (putStr "<" >> print (case f Z of Z -> 0))
