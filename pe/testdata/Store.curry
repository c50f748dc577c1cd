-- Variables in a Map that starts empty, and a counter whose remainders are tested.
-- gone: Lit Get Add Mod Power Set If While Node Tip

import qualified Data.Map as Map

data Expr = Lit Int | Get Char | Add Expr Expr | Mod Expr Expr | Power Expr Int

data Stmt = Set Char Expr | If Expr [Stmt] | While Expr Expr [Stmt]

eval :: Map.Map Char Int -> Expr -> Int
eval store e = case e of
  Lit n     -> n
  Get v     -> Map.findWithDefault 0 v store
  Add a b   -> eval store a + eval store b
  Mod a b   -> eval store a `mod` eval store b
  Power a k -> eval store a ^ k

exec :: Map.Map Char Int -> Stmt -> Map.Map Char Int
exec store s = case s of
  Set v e       -> Map.insert v (eval store e) store
  If c yes      -> foldl exec store (if eval store c == 0 then yes else [])
  While a b body | eval store a < eval store b -> (exec $! foldl exec store body) s
                 | otherwise                   -> store

squares :: Int -> Int
squares n = PEVAL (eval (foldl exec Map.empty program) (Get 's'))
 where
  program =
    [ Set 'n' (Lit n), Set 's' (Lit 0), Set 'i' (Lit 2)
    , While (Get 'i') (Get 'n') [If (Mod (Get 'i') (Lit 2)) [Set 's' (Add (Get 's') (Power (Get 'i') 2))], Set 'i' (Add (Get 'i') (Lit 1))] ]

main :: IO ()
main = print (map squares [0, 10])
