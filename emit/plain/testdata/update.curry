-- No old tree is used again, so an insertion changes the nodes on its path.
data Tree = Leaf | Fork Tree Int Tree

f :: [Int] -> Int
f = height . foldl insert Leaf

insert :: Tree -> Int -> Tree
insert Leaf         x = Fork Leaf x Leaf
insert (Fork l y r) x = if x < y then Fork (insert l x) y r else Fork l y (insert r x)

height :: Tree -> Int
height Leaf         = 0
height (Fork l _ r) = 1 + max (height l) (height r)
