import Control.Search.AllValues (getAllValues)
import Control.Search.SetFunctions (foldValues, isEmpty, set1)
import Control.Search.Unsafe (allValues, isFail, oneValue)

f0 :: List -> Int
f0 Nil = (fcase ((fcase ((let { x1 :: Nat; x1 = (S Z) } in (fold add x1 (Cons Z Nil))) :: Nat) of { Z -> (Pair False 2); (S x2) -> (const (Pair True 0) $! (4611686018427387904 :: Int)) }) :: Pair) of { (Pair x3 x4) -> (if isEmpty (set1 (\x5 -> (x5 :: Int)) (x4 :: Int)) then x4 else x4) })
f0 (Cons x6 x7) = ((let { x8 :: Int; x8 = (seq (work 4611686018427387904) (foldValues (?) (-1) (set1 (\x9 -> (x9 :: Int)) (3 :: Int)))) } in (foldr const x8 (reverse (take 2 (allValues x8))))) * (maybe 3 id (oneValue 0)))

f1 :: Nat -> Pair -> Bool
f1 Z x10 = PEVAL (foldValues (?) False (set1 (\x11 -> ((f1 (let { x12 = (f0 (Cons Z Nil)) } in (fcase x12 of { 0 -> Z; 1 -> x11; 2 -> x11; _ -> (S Z) })) (let { x13 = (f0 (Cons Z Nil)) } in (fcase x13 of { 0 -> (Pair True 1); 1 -> (Pair False (-1)); 2 -> failed; _ -> (Pair False 7) }))) :: Bool)) ((case x10 of { (Pair x14 x15) -> (foldValues (?) (S Z) (set1 (\x16 -> ((S Z) :: Nat)) (Z :: Nat))) }) :: Nat)))
f1 (S x17) x18 = (f1 x17 (foldr const x18 (reverse (take 2 (allValues (Pair False 0))))))

f2 :: List -> (Nat -> Nat)
f2 x19 = PEVAL (let { x20 :: Bool; x20 free } in ((fcase x20 of { False -> (case x19 of { (Cons x21 x22) -> x20; _ -> x20 }) }) & x20 =:= (let { x23 :: Bool; x23 = x23 } in (case (x23 :: Bool) of { True -> True; False -> x23 }))) &> ((add (S Z)) ? S))

main :: IO ()
main = (do { x25 <- return ((seq ((let { x24 :: Int; x24 = 1 } in (f0 (Cons Z Nil))) :: Int) (f1 (S Z) (error "e6"))) :: Bool); (catch (putStr "<" >> print ((let { x26 = (f1 (S Z) (Pair True (-1))) } in (case x26 of { True -> (f0 failed); _ -> 1 })) :: Int)) (\_ -> putStrLn "caught")); (catch (putStr "<" >> print ((let { x27 = (f2 (fromList [S n | n <- toList (Cons Z Nil), False])) } in (case (x27 (S Z)) of { Z -> (count (S Z)); (S x28) -> (f0 (Cons Z Nil)) })) :: Int)) (\_ -> putStrLn "caught")); putStrLn "end" })

-- Searches nest for ever, and none allocates enough to collect. The memory limit must still end them.
