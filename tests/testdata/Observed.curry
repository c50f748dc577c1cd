-- Observers where a pass could be tempted to move, drop, share or repeat them.
import Debug.Observe
import Control.Search.SetFunctions

data T = L | N T Int T | T :+: T
data R = R { a :: Int, b :: Bool }

len :: Int -> [a] -> Int
len n [] = n
len n (_:xs) = len (n+1) xs

k :: Int
k = observe "k" 5

lastOf :: [Int] -> Int
lastOf (_ ++ [x]) = x

f :: Int -> Int -> Int
f x y = if y > 0 then x + y else x

loop :: Int -> Int -> Int
loop 0 acc = acc
loop n acc | n > 0 = loop (n-1) (acc + observe "n" n)

ins :: Int -> [Int] -> [Int]
ins x ys = x : ys
ins x (y:ys) = y : ins x ys

g :: Bool -> Int
g True = 1
g False = 2
g True = 3

main :: IO ()
main = do
  print (f (observe "x" 1) (observe "y" 2))
  print (observe "u" 3 * 0)
  print (loop 3 0)
  print (foldr (+) 0 [k + i | i <- [1,2,3]])
  print (observe "same" 1 + observe "same" 1)
  print (case observe "b" True of True -> 1; False -> 1)
  print (sortValues (set1 lastOf (observe "last" [1,2,3])))
  print (sortValues (set0 (head (observe "ins" (ins 1 [2,3])))))
  print (sortValues (set0 (PEVAL (g (observe "g" (True ? False))))))
  print (sortValues (set0 (PEVAL (lastOf (observe "l2" [4,5])))))
  print (a (observe "r" (R 1 True)))
  print (case observe "t" (N L 1 L :+: L) of N _ n _ :+: _ -> n; _ -> 0)
  observe "io" (print 1)
  print (map (observe "inc" (+1)) [1,1,2,10::Int])
  print (observe "big" (2^70::Int), observe "fl" (1.5::Float))
  print (sortValues (set0 (let x, y free in observe "free" (x, y, x) =:= (y, y, True))))
